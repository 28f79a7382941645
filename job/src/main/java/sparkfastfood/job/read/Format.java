package sparkfastfood.job.read;

import java.util.Locale;
import java.util.Optional;

/** The kinds of file that the job reads and writes. */
public enum Format {
  CSV,
  TSV,
  PARQUET,
  JSON,
  LIBSVM,
  XLSX;

  /** The format that a file's name asks for, whether or not it ends in .gz. */
  public static Optional<Format> byExtension(String path) {
    String name = path.toLowerCase(Locale.ROOT).replaceFirst("(\\.gz)?/*$", "");
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "csv" -> Optional.of(CSV);
      case "tsv" -> Optional.of(TSV);
      case "parquet" -> Optional.of(PARQUET);
      case "json", "jsonl", "ndjson" -> Optional.of(JSON);
      case "libsvm", "svm" -> Optional.of(LIBSVM);
      default -> Optional.empty();
    };
  }
}
