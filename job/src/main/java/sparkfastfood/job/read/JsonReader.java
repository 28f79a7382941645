package sparkfastfood.job.read;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** Reads JSON Lines with Spark's reader, keeping the columns in the file's order. */
final class JsonReader {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private JsonReader() {}

  static Dataset<Row> read(SparkSession spark, TextFiles files) throws IOException {
    JavaRDD<String> objects = files.read(true, lines -> () -> next(lines));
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
        names.stream()
            .map(name -> functions.col("`" + name.replace("`", "``") + "`"))
            .toArray(Column[]::new));
  }

  /** Checks each line itself, because Spark's error would not say which is bad. */
  private static @Nullable String next(TextPiece.Lines lines) {
    String line = lines.next();
    while (line != null && line.isBlank()) {
      line = lines.next();
    }
    if (line != null && parse(line).isEmpty()) {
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
