package sparkfastfood.job.read;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** Reads JSON with Spark's reader, keeping the columns in the file's order. */
final class JsonReader {
  /** The start of an array of objects, or of an object that is spread over lines. */
  static final Pattern DOCUMENT = Pattern.compile("\\s*+(\\[\\s*+(\\{|\\]\\s*+$)|\\{ *[\\r\\n])");

  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .build();

  /** The column that keeps a line which is no object. */
  private static final String BROKEN = "unreadable_line";

  /** Spark's inference drops the key "" and empty objects, so it is shown these keys instead. */
  private static final String EMPTY_KEY = "\uFDD0";

  private static final String NO_KEYS = "\uFDD1";
  private static final Pattern EMPTY = Pattern.compile("\"\"\\s*:|\\{\\s*\\}");

  private JsonReader() {}

  /** A document's objects, a line each, so that an array of any length is streamed. */
  static TextPiece.LineSource values(InputStream document) throws IOException {
    JsonParser parser = JSON.createParser(document);
    return () -> {
      JsonToken token = parser.nextToken();
      while (token == JsonToken.END_ARRAY
          || (token == JsonToken.START_ARRAY && parser.getParsingContext().getParent().inRoot())) {
        token = parser.nextToken();
      }
      return token == null ? null : JSON.writeValueAsString(JSON.readTree(parser));
    };
  }

  static Table read(
      SparkSession spark, TextFiles files, ReadOptions options, Collection<String> expectedNames)
      throws IOException {
    int depth = files.source().depth();
    boolean lenient = options.keepsBrokenRows;
    // Kept, since Spark reads it once for the schema and again for the rows.
    JavaRDD<String> objects =
        files
            .read(
                true,
                lines -> {
                  Map<String, String> folderFields = InputSource.folderFields(lines.file(), depth);
                  return () -> next(lines, folderFields, lenient);
                })
            .persist(StorageLevel.DISK_ONLY());
    return Sessions.with(
        spark,
        Sessions.EXACT_NAMES,
        () -> {
          DataFrameReader reader =
              spark
                  .read()
                  .option("mode", "FAILFAST")
                  // By default Spark takes a field called _corrupt_record for its own.
                  .option("columnNameOfCorruptRecord", EMPTY_KEY + NO_KEYS);
          JavaRDD<String> marked =
              objects.map(
                  line ->
                      EMPTY.matcher(line).find()
                          ? JSON.writeValueAsString(marked(JSON.readTree(line)))
                          : line);
          StructType inferred =
              inFileOrder(
                  unmarked(
                      reader.json(spark.createDataset(marked.rdd(), Encoders.STRING())).schema()),
                  files.head().stream().map(JsonReader::parse).flatMap(Optional::stream).toList());
          StructType schema = withMaps(inferred, expectedNames);
          if (schema.isEmpty()) {
            throw new BadInputException(
                "%s has no fields. Give a file with rows in it.", files.name());
          }
          JavaRDD<String> typed =
              objects.map(
                  line ->
                      line.contains("\"\"")
                          ? JSON.writeValueAsString(withoutBlanks(JSON.readTree(line), schema))
                          : line);
          Dataset<Row> data =
              reader.schema(schema).json(spark.createDataset(typed.rdd(), Encoders.STRING()));
          int broken = List.of(data.columns()).indexOf(BROKEN);
          JavaRDD<Row> rows =
              lenient
                  ? data.javaRDD().zip(objects).map(row -> withSource(row._1(), row._2(), broken))
                  : data.javaRDD();
          return Table.of(files.name(), data.schema(), rows, Format.JSON, options);
        });
  }

  /** An object that a model takes as one column was a map in training, so it is read as one. */
  private static StructType withMaps(StructType schema, Collection<String> expectedNames) {
    List<StructField> fields = new ArrayList<>();
    for (StructField field : schema.fields()) {
      DataType type = field.dataType();
      if (type instanceof StructType struct && expectedNames.contains(field.name())) {
        boolean amounts =
            Stream.of(struct.fields()).allMatch(entry -> entry.dataType() instanceof NumericType);
        type =
            DataTypes.createMapType(
                DataTypes.StringType, amounts ? DataTypes.DoubleType : DataTypes.StringType);
      }
      fields.add(DataTypes.createStructField(field.name(), type, true));
    }
    return DataTypes.createStructType(fields);
  }

  private static Row withSource(Row row, String source, int brokenColumn) {
    @Nullable Object[] fields = IntStream.range(0, row.size()).mapToObj(row::get).toArray();
    return brokenColumn < 0 || row.isNullAt(brokenColumn)
        ? new JsonRow(fields, source)
        : new BrokenRow(fields);
  }

  private static JsonNode marked(JsonNode value) {
    for (JsonNode child : value) {
      marked(child);
    }
    if (value instanceof ObjectNode object && object.has("")) {
      object.set(EMPTY_KEY, object.remove(""));
    } else if (value instanceof ObjectNode object && object.isEmpty()) {
      object.put(NO_KEYS, true);
    }
    return value;
  }

  private static StructType unmarked(StructType struct) {
    return DataTypes.createStructType(
        Stream.of(struct.fields())
            .filter(field -> !field.name().equals(NO_KEYS))
            .map(
                field ->
                    DataTypes.createStructField(
                        field.name().equals(EMPTY_KEY) ? "" : field.name(),
                        unmarkedType(field.dataType()),
                        true))
            .toList());
  }

  /** An object that is always empty becomes a map, since Parquet has no empty struct. */
  private static DataType unmarkedType(DataType type) {
    if (type instanceof StructType struct) {
      StructType own = unmarked(struct);
      return own.isEmpty()
          ? DataTypes.createMapType(DataTypes.StringType, DataTypes.StringType)
          : own;
    }
    return type instanceof ArrayType array
        ? DataTypes.createArrayType(unmarkedType(array.elementType()))
        : type;
  }

  /** Spark sorts the names. The fullest objects lead, since writers leave out missing fields. */
  private static StructType inFileOrder(StructType type, List<JsonNode> objects) {
    Set<String> names = new LinkedHashSet<>();
    objects.stream()
        .sorted(Comparator.comparingInt(object -> -object.size()))
        .forEach(object -> object.fieldNames().forEachRemaining(names::add));
    names.addAll(List.of(type.fieldNames()));
    names.retainAll(Set.of(type.fieldNames()));
    List<StructField> fields = new ArrayList<>();
    for (String name : names) {
      DataType inner = type.apply(name).dataType();
      if (inner instanceof StructType struct) {
        inner = inFileOrder(struct, objects.stream().map(object -> object.path(name)).toList());
      }
      fields.add(DataTypes.createStructField(name, inner, true));
    }
    return DataTypes.createStructType(fields);
  }

  /** Spark takes "" for a missing value when it infers a type, and then refuses to read it so. */
  private static JsonNode withoutBlanks(JsonNode value, DataType type) {
    if (value instanceof ObjectNode object && type instanceof StructType struct) {
      Stream.of(struct.fields())
          .filter(field -> object.has(field.name()))
          .forEach(
              field ->
                  object.set(
                      field.name(), withoutBlanks(object.get(field.name()), field.dataType())));
    } else if (value instanceof ArrayNode array && type instanceof ArrayType list) {
      IntStream.range(0, array.size())
          .forEach(i -> array.set(i, withoutBlanks(array.get(i), list.elementType())));
    }
    return "".equals(value.textValue()) && !type.equals(DataTypes.StringType)
        ? JSON.nullNode()
        : value;
  }

  /** Checks each line itself, because Spark's error would not say which is bad. */
  private static @Nullable String next(
      TextPiece.Lines lines, Map<String, String> folderFields, boolean lenient) {
    String line = lines.next();
    while (line != null && line.isBlank()) {
      line = lines.next();
    }
    Optional<JsonNode> object = line == null ? Optional.empty() : parse(line);
    if (object.isPresent() && !folderFields.isEmpty()) {
      folderFields.forEach(((ObjectNode) object.get())::put);
      return object.get().toString();
    }
    if (line != null && object.isEmpty()) {
      if (lenient) {
        return JSON.createObjectNode().put(BROKEN, line).toString();
      }
      throw new BadInputException(
          "%s is not a JSON object with distinct keys: %s. Write one whole object on each line.",
          lines.where(), BadInputException.quote(line));
    }
    return line;
  }

  private static Optional<JsonNode> parse(String line) {
    try {
      return Optional.of(JSON.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(line))
          .filter(JsonNode::isObject);
    } catch (JsonProcessingException malformed) {
      return Optional.empty();
    }
  }
}
