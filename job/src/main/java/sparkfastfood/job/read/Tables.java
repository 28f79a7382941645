package sparkfastfood.job.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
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
      InputSource source,
      ReadOptions options,
      Collection<String> expectedNames,
      @Nullable IndexRange trained)
      throws IOException {
    Table table = read(spark, source, options, expectedNames, trained);
    return FlatColumns.of(table, expectedNames, source.notes());
  }

  private static Table read(
      SparkSession spark,
      InputSource source,
      ReadOptions options,
      Collection<String> expectedNames,
      @Nullable IndexRange trained)
      throws IOException {
    Configuration hadoop = InputSource.hadoop(spark);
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
            .filter(line -> !line.matches("(?s)|(#|//|```).*"))
            .findFirst()
            .orElse("");
    Format format =
        options.format != null
            ? options.format
            : first.matches("(?s)\\[\\s*(\\{.*)?|\\{\\s*(\".*|\\})?")
                ? Format.JSON
                : LibsvmReader.recognises(files.head()) ? Format.LIBSVM : Format.CSV;
    return switch (format) {
      case JSON -> JsonReader.read(spark, files, options, expectedNames);
      case LIBSVM -> LibsvmReader.read(files, options, trained);
      default -> CsvReader.read(files, options, expectedNames);
    };
  }

  /** A table or view of the session's catalog. */
  public static Table ofCatalog(SparkSession spark, String name, ReadOptions options) {
    return ofCatalog(spark, name, options, List.of());
  }

  /** The same, given the columns that the user or the model names. */
  public static Table ofCatalog(
      SparkSession spark, String name, ReadOptions options, Collection<String> expectedNames) {
    try {
      Table table =
          Sessions.with(
              spark,
              Map.of(),
              () -> {
                Dataset<Row> data = spark.table(name);
                return Table.of(name, data.schema(), data.javaRDD(), Format.PARQUET, options);
              });
      return FlatColumns.of(table, expectedNames, List.of());
    } catch (Exception failure) { // Scala does not declare Spark's checked exceptions.
      if (failure instanceof AnalysisException absent) {
        throw new BadInputException(
            "The catalog has no readable table %s (%s). Check the name, and the session's catalog settings.",
            BadInputException.quote(name), absent.message().strip().split("\\.\\s|\\n", -1)[0]);
      }
      throw failure;
    }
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

  /** A stray zero byte is an export's padding; many are no text. */
  private static boolean isBinary(List<String> head) {
    long zeros = head.stream().flatMapToInt(String::chars).filter(c -> c < '\t').count();
    return 50 * zeros > head.stream().mapToLong(String::length).sum();
  }
}
