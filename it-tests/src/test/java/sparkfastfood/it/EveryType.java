package sparkfastfood.it;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.mllib.linalg.VectorUDT;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A seeded table with a column of each of Spark's types, all of which the label depends on. */
public final class EveryType {
  /** Unlike the JVM's zone wherever the tests run, and with summer time of half an hour. */
  public static final ZoneId ZONE =
      ZoneId.of(
          ZoneId.systemDefault().getId().equals("Australia/Lord_Howe")
              ? "America/New_York"
              : "Australia/Lord_Howe");

  private static final int LEVELS = 6;
  private static final Instant START = Instant.parse("2024-03-30T00:00:00.123456Z");
  private static final List<String> WORDS =
      List.of("wifi", "pool, heated", "\"bar\"", "gym", "spa", "東京");

  /**
   * One column.
   *
   * @param value makes a value from a level of the label's term
   * @param odd empty and extreme values, which training does not have
   */
  private record Generator(
      String name, DataType type, IntFunction<Object> value, List<Object> odd) {}

  private static final List<Generator> COLUMNS = columns();

  private EveryType() {}

  private static Generator of(String name, String type, IntFunction<Object> value, Object... odd) {
    return new Generator(name, DataType.fromDDL(type), value, List.of(odd));
  }

  private static List<Generator> columns() {
    return List.of(
        of("flag", "boolean", k -> k >= LEVELS / 2),
        of("tiny", "tinyint", k -> (byte) k, Byte.MIN_VALUE),
        of("small", "smallint", k -> (short) (k * 100), Short.MAX_VALUE),
        of("whole", "int", k -> k - 2, Integer.MIN_VALUE),
        of("shop", "bigint", k -> (1L << 60) + k, Long.MAX_VALUE, Long.MIN_VALUE, 0L),
        of("single", "float", k -> 0.1f * k, Float.NaN, Float.MAX_VALUE, -0f),
        of(
            "real",
            "double",
            k -> 1e-9 * k,
            Double.NEGATIVE_INFINITY,
            Double.MIN_VALUE,
            Double.MAX_VALUE),
        of(
            "money",
            "decimal(38,10)",
            k -> BigDecimal.valueOf(25L * k, 2),
            new BigDecimal("9999999999999999999999999999.9999999999")),
        of("grade", "decimal(38,10)", k -> BigDecimal.valueOf(k), new BigDecimal("1E-10")),
        of("town", "string", WORDS::get, "", " ", "NA", "\uD83E\uDEE0"),
        of(
            "day",
            "date",
            k -> LocalDate.of(2024, 1 + 2 * k, 9),
            LocalDate.of(1495, 3, 1),
            LocalDate.of(9999, 12, 31)),
        of(
            "stamp",
            "timestamp",
            k -> START.plus(Duration.ofHours(55L * k)),
            Instant.parse("1495-03-01T00:00:00Z"),
            Instant.parse("2024-04-06T15:10:00Z")),
        of("shift", "timestamp", k -> START.plus(Duration.ofHours(k)), Instant.EPOCH),
        of(
            "local",
            "timestamp_ntz",
            k -> LocalDateTime.of(2024, 10, 6, k, 15),
            LocalDateTime.of(1, 1, 1, 0, 0)),
        of(
            "wait",
            "interval day to second",
            k -> Duration.ofSeconds(5407L * k - 9000),
            Duration.ZERO,
            Duration.ofDays(-100_000).minusNanos(1000)),
        of(
            "term",
            "interval year to month",
            k -> Period.ofMonths(7 * k - 14),
            Period.ofYears(9999)),
        of(
            "tags",
            "array<string>",
            k -> List.of(WORDS.get(k), "all"),
            List.of(),
            Arrays.asList(null, null),
            Arrays.asList("", "gym", null)),
        of(
            "items",
            "array<bigint>",
            k -> k % 2 == 0 ? List.of(100L + k) : List.of(100L + k, 0L),
            List.of(),
            List.of(Long.MAX_VALUE, 101L)),
        of(
            "floats",
            "array<float>",
            k -> List.of(0.1f * k, 0.3f),
            List.of(),
            Arrays.asList(null, null),
            Arrays.asList(Float.NaN, 1f)),
        of("inner", "array<array<double>>", k -> List.of(List.of(0.5 * k, 1.0)), List.of()),
        of(
            "amounts",
            "map<string,double>",
            k -> Map.of("k" + k, 1.5),
            Map.of(),
            Map.of("new", 1.0),
            Collections.singletonMap("k1", null)),
        of("options", "map<int,string>", k -> Map.of(1, WORDS.get(k)), Map.of()),
        of(
            "site",
            "struct<a:double>",
            k -> RowFactory.create(0.5 * k),
            RowFactory.create((Object) null)),
        new Generator(
            "sparse",
            SQLDataTypes.VectorType(),
            k -> Vectors.sparse(100, new int[] {9 * k}, new double[] {1}),
            List.of(Vectors.sparse(100, new int[0], new double[0]), Vectors.zeros(100))),
        new Generator(
            "older",
            new VectorUDT(),
            k -> org.apache.spark.mllib.linalg.Vectors.dense(k, 1.0),
            List.of()));
  }

  /** The columns to read as categories, though they hold numbers or times. */
  public static String[] categorical() {
    return new String[] {"grade", "shift"};
  }

  /**
   * Draws rows with a label {@code y} and a row number {@code id}.
   *
   * @param odd the share of the values that are null, empty or extreme
   */
  public static Dataset<Row> rows(SparkSession session, int count, double odd, long seed) {
    Random random = new Random(seed);
    List<Row> rows = new ArrayList<>();
    for (int r = 0; r < count; r++) {
      List<Object> values = new ArrayList<>();
      double label = 0;
      for (Generator column : COLUMNS) {
        int level = random.nextInt(LEVELS);
        int pick = random.nextInt(column.odd.size() + 1);
        values.add(
            random.nextDouble() >= odd
                ? column.value.apply(level)
                : pick == 0 ? null : column.odd.get(pick - 1));
        label += level;
      }
      values.addAll(List.of(label, r));
      rows.add(RowFactory.create(values.toArray()));
    }
    StructType schema =
        new StructType(
            COLUMNS.stream()
                .map(column -> DataTypes.createStructField(column.name, column.type, true))
                .toArray(StructField[]::new));
    return session.createDataFrame(rows, schema.add("y", "double").add("id", "int"));
  }
}
