package sparkfastfood.job.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.text.Texts;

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
    Configuration hadoop = Source.hadoop(spark);
    String magic =
        new String(
            TextPiece.firstBytes(source.files().get(0).getPath(), hadoop),
            StandardCharsets.ISO_8859_1);
    if (options.format == Format.PARQUET || (options.format == null && magic.equals("PAR1"))) {
      return ParquetTables.read(spark, source, options);
    }
    TextFiles files = new TextFiles(spark, source, options);
    if (!files.isWorkbook()
        && (options.sheet != null || options.format == Format.XLSX || isBinary(files.head()))) {
      throw isBinary(files.head())
          ? new BadInputException(
              "%s is not text, Parquet or an .xlsx workbook. Save an .xls or a protected workbook as plain .xlsx, or as CSV.",
              source.name())
          : new BadInputException(
              "%s is not an .xlsx workbook. Drop --sheet and --format.", source.name());
    }
    if (files.isWorkbook()) {
      return CsvReader.read(files, options, expectedNames);
    }
    String first =
        files.head().stream()
            .map(Texts::trim)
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
      case JSON -> JsonReader.read(spark, files, options);
      case LIBSVM -> LibsvmReader.read(files, options, trained);
      default -> CsvReader.read(files, options, expectedNames);
    };
  }

  /**
   * A table of comma-separated lines with a header, which needs no file that the executors share.
   */
  public static Table ofLines(SparkSession spark, String name, List<String> lines) {
    StructType schema =
        DataTypes.createStructType(
            Stream.of(lines.get(0).split(",", -1))
                .map(column -> DataTypes.createStructField(column, DataTypes.StringType, true))
                .toList());
    JavaRDD<Row> rows =
        new JavaSparkContext(spark.sparkContext())
            .parallelize(new ArrayList<>(lines.subList(1, lines.size())), 1)
            .map(line -> RowFactory.create((Object[]) line.split(",", -1)));
    return Table.of(name, schema, rows, Format.CSV, new ReadOptions());
  }

  /** Makes a query plan under some settings, and puts the session's own back. */
  static Table withSettings(
      SparkSession spark, Map<String, String> settings, Supplier<Table> plan) {
    Map<String, String> before =
        settings.keySet().stream()
            .filter(key -> spark.sessionState().conf().contains(key))
            .collect(Collectors.toMap(key -> key, key -> spark.conf().get(key)));
    settings.forEach(spark.conf()::set);
    try {
      return plan.get();
    } finally {
      settings.keySet().forEach(spark.conf()::unset);
      before.forEach(spark.conf()::set);
    }
  }

  /** A stray zero byte is an export's padding; many are no text. */
  private static boolean isBinary(List<String> head) {
    long zeros = head.stream().flatMapToInt(String::chars).filter(c -> c < '\t').count();
    return 50 * zeros > head.stream().mapToLong(String::length).sum();
  }
}
