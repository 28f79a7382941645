package sparkfastfood.job.read;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.rows.Columns;

/** Reads JSON Lines with Spark's reader, keeping the columns in the file's order. */
final class JsonReader {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  /** The column that keeps a line which is no object. */
  private static final String BROKEN = "unreadable_line";

  private JsonReader() {}

  static Table read(SparkSession spark, TextFiles files, ReadOptions options) throws IOException {
    int depth = files.source().depth();
    boolean lenient = options.keepsBrokenRows;
    // Kept, since Spark reads it once for the schema and again for the rows.
    JavaRDD<String> objects =
        files
            .read(
                true,
                lines -> {
                  Map<String, String> folderCells = Source.folderCells(lines.file(), depth);
                  return () -> next(lines, folderCells, lenient);
                })
            .persist(StorageLevel.DISK_ONLY());
    return Tables.withSettings(
        spark,
        Map.of("spark.sql.caseSensitive", "true"),
        () -> {
          Dataset<Row> data = inFileOrder(spark, objects, files);
          int broken = lenient ? List.of(data.columns()).indexOf(BROKEN) : -1;
          JavaRDD<Row> rows =
              data.javaRDD()
                  .map(
                      row ->
                          broken < 0 || row.isNullAt(broken)
                              ? row
                              : new BrokenRow(
                                  IntStream.range(0, row.size()).mapToObj(row::get).toArray()));
          return Table.of(files.name(), data.schema(), rows, Format.JSON, options);
        });
  }

  private static Dataset<Row> inFileOrder(
      SparkSession spark, JavaRDD<String> objects, TextFiles files) {
    Dataset<Row> data =
        spark
            .read()
            .option("mode", "FAILFAST")
            .json(spark.createDataset(objects.rdd(), Encoders.STRING()));
    Set<String> names = new LinkedHashSet<>();
    files.head().stream()
        .map(JsonReader::parse)
        .flatMap(Optional::stream)
        .forEach(object -> object.fieldNames().forEachRemaining(names::add));
    names.addAll(List.of(data.columns()));
    names.retainAll(List.of(data.columns()));
    return data.select(
        names.stream().map(name -> functions.col(Columns.quoted(name))).toArray(Column[]::new));
  }

  /** Checks each line itself, because Spark's error would not say which is bad. */
  private static @Nullable String next(
      TextPiece.Lines lines, Map<String, String> folderCells, boolean lenient) {
    String line = lines.next();
    while (line != null && line.isBlank()) {
      line = lines.next();
    }
    Optional<JsonNode> object = line == null ? Optional.empty() : parse(line);
    if (object.isPresent() && !folderCells.isEmpty()) {
      folderCells.forEach(((ObjectNode) object.get())::put);
      return object.get().toString();
    }
    if (line != null && object.isEmpty()) {
      if (lenient) {
        return JSON.createObjectNode().put(BROKEN, line).toString();
      }
      throw new BadInputException(
          "%s is not a JSON object: %s. Write one whole object on each line.",
          lines.where(), BadInputException.quote(line));
    }
    return line;
  }

  private static Optional<JsonNode> parse(String line) {
    try {
      return Optional.of(JSON.readTree(line)).filter(JsonNode::isObject);
    } catch (JsonProcessingException malformed) {
      return Optional.empty();
    }
  }
}
