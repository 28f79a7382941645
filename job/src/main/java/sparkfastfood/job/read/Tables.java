package sparkfastfood.job.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Opens an input, recognising its format by its content. */
public final class Tables {
  private Tables() {}

  /**
   * Reads the head of the input, to tell how to read the rest.
   *
   * @param expectedNames columns that the user or the model names
   * @param trained for LIBSVM, the training file's indices
   */
  public static Table open(
      SparkSession spark,
      Source source,
      ReadOptions options,
      Collection<String> expectedNames,
      @Nullable IndexRange trained)
      throws IOException {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    String magic =
        new String(
            TextPiece.firstBytes(source.files().get(0).getPath(), hadoop),
            StandardCharsets.ISO_8859_1);
    if (options.format == Format.PARQUET || (options.format == null && magic.equals("PAR1"))) {
      return Table.of(source.name(), parquet(spark, source), Format.PARQUET, options);
    }
    TextFiles files = new TextFiles(spark, source, options);
    if (magic.startsWith("PK\003")
        || files.head().stream().anyMatch(line -> line.indexOf(0) >= 0)) {
      throw new BadInputException(
          "%s is not text or Parquet. Unpack a zip archive, and save a workbook as CSV.",
          source.name());
    }
    String first =
        files.head().stream()
            .map(CellParser::trim)
            .filter(line -> !line.isEmpty())
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "%s is empty. Give a file with rows in it.", source.name()));
    Format format =
        options.format != null
            ? options.format
            : first.matches("(?s)\\[\\s*(\\{.*)?|\\{\\s*(\".*)?")
                ? Format.JSON
                : LibsvmReader.recognises(files.head()) ? Format.LIBSVM : Format.CSV;
    return switch (format) {
      case JSON -> Table.of(source.name(), JsonReader.read(spark, files), format, options);
      case LIBSVM -> LibsvmReader.read(files, options, trained);
      default -> CsvReader.read(files, options, expectedNames);
    };
  }

  private static Dataset<Row> parquet(SparkSession spark, Source source) throws IOException {
    List<String> paths = new ArrayList<>();
    boolean hidden = source.files().stream().anyMatch(Tables::isHiddenFromSpark);
    for (FileStatus root : hidden ? source.files() : source.roots()) {
      paths.add(
          Source.escapePattern(
              isHiddenFromSpark(root) && hidden ? visibleCopy(spark, root) : root.getPath()));
    }
    try {
      return spark.read().parquet(paths.toArray(String[]::new));
    } catch (Exception unreadable) { // Scala does not declare Spark's checked exceptions.
      BadInputException refusal =
          new BadInputException(
              "%s is not a whole Parquet file. Copy it again, or check --format.", source.name());
      refusal.initCause(unreadable);
      throw refusal;
    }
  }

  private static boolean isHiddenFromSpark(FileStatus file) {
    return file.getPath().getName().matches("[_.].*");
  }

  private static Path visibleCopy(SparkSession spark, FileStatus file) throws IOException {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    FileSystem system = file.getPath().getFileSystem(hadoop);
    Path copy =
        system.makeQualified(
            new Path(hadoop.get("hadoop.tmp.dir"), "fastfood-" + UUID.randomUUID() + ".parquet"));
    FileUtil.copy(system, file.getPath(), system, copy, false, hadoop);
    system.deleteOnExit(copy);
    return copy;
  }
}
