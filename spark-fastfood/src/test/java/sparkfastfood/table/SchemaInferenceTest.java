package sparkfastfood.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static sparkfastfood.table.Samples.generate;
import static sparkfastfood.table.Samples.infer;
import static sparkfastfood.table.Samples.parse;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkfastfood.table.ColumnSpec.Hint;
import sparkfastfood.table.ColumnType.Form;
import sparkfastfood.table.ColumnType.Kind;
import sparkfastfood.table.text.Spelling;

/** Tables of cases for the type of a column, and for what its values then mean. */
class SchemaInferenceTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      1.5 ~ 2 ~ NA                                   | NUMBER   | PLAIN        | 1.5
      $1,200.50 ~ $3.00                              | NUMBER   | PLAIN        | 1200.5
      1.200,50 € ~ 3,25 €                            | NUMBER   | PLAIN        | 1200.5
      (35) ~ 12                                      | NUMBER   | PLAIN        | -35
      67 kg ~ 70 kg ~ 81.5 kg                        | NUMBER   | PLAIN        | 67
      1 ~ 0                                          | NUMBER   | FLAG         | 1
      27:05:00 ~ 3:00:10                             | NUMBER   | DURATION     | 97500
      1h 30m ~ 2h 5m                                 | NUMBER   | DURATION     | 5400
      PT-1H-30M ~ PT4M                               | NUMBER   | DURATION     | -5400
      P1Y ~ P-2M                                     | NUMBER   | DURATION     | 31556952
      INTERVAL '0 05:00:07' DAY TO SECOND ~ PT1S     | NUMBER   | DURATION     | 18007
      INTERVAL '-1-0' YEAR TO MONTH ~ P1M            | NUMBER   | DURATION     | -31556952
      1970-01-02 ~ 2024-03-09                        | DATE     | PLAIN        | 86400
      02.01.1970 ~ 25.03.2024                        | DATE     | PLAIN        | 86400
      01/02/1970 ~ 03/04/2024                        | DATE     | EITHER_ORDER | 86400
      10:30 ~ 11:45                                  | DATE     | PLAIN        | 37800
      yes ~ no                                       | CATEGORY | FLAG         |
      02134 ~ 10001                                  | CATEGORY | PLAIN        |
      1 ~ 2 ~ 3+                                     | CATEGORY | PLAIN        |
      1152921504606846977 ~ 1152921504606846978      | CATEGORY | PLAIN        |
      [101, 105] ~ [103, 104]                        | CATEGORY | PLAIN        |
      (40.2, -73.2) ~ POINT (4.9 52.4)               | VECTOR   | TUPLE        |
      [24, -8, 3] ~ [30, 5, 1]                       | VECTOR   | TUPLE        |
      0 0 3 9 0 0 1 2 ~ 7 7 0 0 1 2 3 4              | VECTOR   | TUPLE        |
      (9,[1],[2.0]) ~ (9,[],[])                      | VECTOR   | TUPLE        |
      [0.1 0.2 ... 0.3] ~ [0.5, 0.1, ..., 0.2]       | UNUSED   | PLAIN        |
      """)
  void textIsReadAsItsKind(String values, Kind kind, Form form, Double first) {
    List<String> texts = List.of(values.split(" ~ "));
    ColumnType type = infer(texts);
    assertEquals(List.of(kind, form), List.of(type.kind(), type.form()));
    if (first != null) {
      assertEquals(first, parse(type, texts.get(0)).number(0), 1e-6);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "created_at, 1700000000, DATE",
    "price, 1700000000, NUMBER",
    "order date, 45000, DATE",
    "price, 45000, NUMBER",
    "day, 20240301, DATE"
  })
  void someNumbersAreDates(String name, long first, Kind kind) {
    assertEquals(
        kind,
        infer(new ColumnSpec(name, Hint.NONE), Spelling.UNSAID, generate(10, i -> first + i))
            .kind());
  }

  @ParameterizedTest
  @CsvSource({
    "KEEP, id, 1, NUMBER",
    "DROP, dose, 100, UNUSED",
    "DROP, year, 1950, NUMBER",
    "DROP_NAMED, dose, 1, NUMBER",
    "DROP_NAMED, row, 1, UNUSED",
    "DROP_NAMED, userId, 700, UNUSED",
    "DROP_NAMED, __index_level_0__, 700, UNUSED",
    "DROP_NAMED_OR_FROM_ONE, dose, 1, UNUSED",
    "DROP_NAMED_OR_FROM_ONE, dose, 100, NUMBER"
  })
  void rowNumbersAreLeftOut(SchemaInference.Counters counters, String name, int first, Kind kind) {
    List<TableRow> rows =
        IntStream.range(0, 50).mapToObj(i -> Samples.row(null, first + i, 0.5)).toList();
    List<ColumnSpec> specs =
        List.of(new ColumnSpec(name, Hint.NONE), new ColumnSpec("other", Hint.NONE));
    assertEquals(
        kind,
        new SchemaInference(Spelling.UNSAID, ZoneOffset.UTC, counters, true)
            .read(specs, Samples.held(rows), 1)
            .get(0)
            .kind());
  }

  @Test
  void aLongEmbeddingIsReadHoweverItWasPrinted() {
    double[] numbers = new Random(1).doubles(768, -1, 1).toArray();
    List<String> texts = Arrays.stream(numbers).mapToObj(Double::toString).toList();
    String commas = String.join(", ", texts);
    ColumnType type = infer(List.of("[" + commas + "]"));
    for (Object spelling :
        List.of(
            numbers,
            texts,
            List.of(numbers),
            commas,
            "[[" + commas + "]]",
            "[" + String.join("\n  ", texts) + "]",
            "array([" + commas + "], dtype=float32)",
            "tensor([" + commas + "])",
            "[np.float64(" + String.join("), np.float64(", texts) + ")]")) {
      assertArrayEquals(numbers, parse(type, spelling).vector(0).dense());
    }
    assertNull(parse(type, "[" + commas.replaceFirst(",", ",,") + "]").vector(0));
  }

  @Test
  void arraysAreVectorsUnlessTheyAreIds() {
    assertEquals(3, infer(generate(30, i -> new int[] {i, i + 1, i + 2})).vectorWidth());
    assertEquals(4, infer(generate(30, i -> new double[][] {{i, 0.5}, {1, 2}})).vectorWidth());
    assertEquals(2, infer(generate(30, i -> List.of(i + ".5", "0.25"))).vectorWidth());
    assertEquals(
        "arrays of 1 to 3 numbers, where a vector needs one size",
        infer(generate(30, i -> new Random(i).doubles(1 + i % 3).toArray())).reason());
    ColumnType ids = infer(generate(30, i -> i == 7 ? List.of(5, 6) : List.of(i)));
    assertArrayEquals(
        parse(ids, List.of("5", "6")).tokens(0), parse(ids, new long[] {6, 5}).tokens(0));
    ColumnType longIds = infer(generate(30, i -> List.of((1L << 60) + i, 7L)));
    assertEquals(2, parse(longIds, List.of((1L << 60) + 1, (1L << 60) + 2)).tokens(0).length);
    assertEquals(
        Kind.CATEGORY,
        infer(new ColumnSpec("x", Hint.LIST), Spelling.UNSAID, generate(30, i -> new int[] {i, 99}))
            .kind());
  }

  @Test
  void aMapOfAmountsIsAVectorAndAnyOtherAList() {
    ColumnType amounts = infer(List.of(Map.of("b", 1.5), Map.of("a", 2, "c", 1)));
    assertArrayEquals(
        new double[] {4, 0, 7}, parse(amounts, Map.of("c", 7, "a", 4, "new", 1)).vector(0).dense());
    assertArrayEquals(
        new double[] {4, 0, 7},
        parse(amounts, "{\"c\": 7, \"a\": 4, \"b\": null}").vector(0).dense());
    ColumnType tags = infer(List.of(Map.of("size", "L", "fit", "slim")));
    assertArrayEquals(
        parse(tags, List.of("size=L")).tokens(0), parse(tags, Map.of("size", "L")).tokens(0));
  }

  @Test
  void aListIsTheSameAsTextAndAsAnArray() {
    ColumnType type =
        infer(
            generate(
                40,
                i ->
                    List.of("wifi;", "tv;", "desk;").get(i % 3)
                        + List.of("pool", "bar", "gym", "spa").get(i % 4)));
    ParsedRow text = parse(type, "wifi;pool");
    assertEquals(2, text.tokens(0).length);
    for (Object same :
        List.of(
            List.of("wifi", "pool"),
            Arrays.asList("WiFi", null, "pool"),
            "wifi; pool",
            "[\"wifi\", \"pool\"]")) {
      assertEquals(text.key(0), parse(type, same).key(0));
      assertArrayEquals(text.tokens(0), parse(type, same).tokens(0));
    }
    for (Object empty : List.of(List.of(), Arrays.asList(null, null), "", "[]", "NA")) {
      assertEquals(ParsedRow.MISSING, parse(type, empty).key(0));
    }
  }

  @Test
  void timesMatchTheirTextInTheSessionsZone() {
    Instant noon = Instant.parse("2024-03-09T17:00:00Z");
    ColumnType category = infer(new ColumnSpec("x", Hint.CATEGORY), Spelling.UNSAID, List.of(noon));
    for (Object same :
        List.of("2024-03-09 12:00:00", "2024-03-09T17:00Z", java.sql.Timestamp.from(noon))) {
      assertEquals(parse(category, noon).key(0), parse(category, same).key(0));
    }
    assertNotEquals(parse(category, noon).key(0), parse(category, "2024-03-09 17:00:00").key(0));
    ColumnType clock = infer(List.of(LocalTime.NOON));
    assertEquals(43_200, parse(clock, LocalTime.NOON).number(0));
    assertEquals(43_200, parse(clock, "12:00:00").number(0));
    for (Object far : List.of(Instant.MAX, Instant.MIN, LocalDate.MAX, LocalDateTime.MIN)) {
      assertEquals(Double.NaN, parse(infer(List.of(noon)), far).number(0));
    }
  }

  @Test
  void aMissingCodeInAVectorIsANull() {
    ColumnType type =
        infer(
            new ColumnSpec("x", Hint.NONE),
            new Spelling(List.of("-999"), List.of(), null, null),
            List.of(new double[] {1.5, 2}));
    assertArrayEquals(
        new double[] {Double.NaN, 2}, parse(type, new double[] {-999, 2}).vector(0).dense());
    assertNull(parse(type, "").vector(0));
    assertNull(parse(type, "[]").vector(0));
    assertThrows(InvalidRowException.class, () -> parse(type, new double[3]));
    assertThrows(InvalidRowException.class, () -> parse(type, List.of("a", "b")));
  }
}
