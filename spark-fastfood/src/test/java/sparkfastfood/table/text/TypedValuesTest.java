package sparkfastfood.table.text;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.CharBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import sparkfastfood.numeric.InputRow;

class TypedValuesTest {
  static Stream<Arguments> conversions() {
    return Stream.of(
        arguments((short) 7, 7L, "7"),
        arguments(new AtomicLong(Long.MAX_VALUE), Long.MAX_VALUE, "9223372036854775807"),
        arguments(0.1f, 0.1, "0.1"),
        arguments(1e7, 1e7, "10000000"),
        arguments(new BigDecimal("0E-10"), 0L, "0"),
        arguments(new BigDecimal("1.50"), new BigDecimal("1.5"), "1.5"),
        arguments(BigInteger.TEN.pow(20), new BigDecimal("1E+20"), "100000000000000000000"),
        arguments(new BigDecimal("1E+999999999"), Double.POSITIVE_INFINITY, "Infinity"),
        arguments(CharBuffer.wrap("a"), "a", "a"),
        arguments(Optional.of(ChronoUnit.DAYS), "Days", "Days"),
        arguments(java.sql.Date.valueOf("1495-03-01"), LocalDate.of(1495, 3, 1), "1495-03-01"),
        arguments(
            OffsetDateTime.parse("2024-03-09T14:00+01:00"),
            Instant.parse("2024-03-09T13:00:00Z"),
            "2024-03-09T08:00:00-05:00"),
        arguments(Duration.ofMinutes(-90), Duration.ofMinutes(-90), "PT-1H-30M"),
        arguments(
            new String[] {"a \"b\", c", null},
            Arrays.asList("a \"b\", c", null),
            "[\"a \\\"b\\\", c\",null]"),
        arguments(List.of((1L << 60) + 1), List.of((1L << 60) + 1), "[1152921504606846977]"),
        arguments(
            Arrays.asList(1, null, 2.5f),
            InputRow.dense(new double[] {1, Double.NaN, 2.5}),
            "[1,null,2.5]"),
        arguments(
            new InputRow(9, new int[] {4}, new double[] {2}),
            InputRow.dense(new double[] {0, 0, 0, 0, 2, 0, 0, 0, 0}),
            "(9,[4],[2])"),
        arguments(Map.of(2, 0.5f, 1, true), Map.of("1", true, "2", 0.5), "{\"1\":true,\"2\":0.5}"),
        arguments(new int[0], null, null));
  }

  @ParameterizedTest
  @MethodSource("conversions")
  void eachObjectHasOneTypedValueAndOneText(Object given, Object typed, String text) {
    assertTrue(
        TypedValues.areEqual(typed, TypedValues.of(given)),
        () -> String.valueOf(TypedValues.of(given)));
    assertEquals(text, ValueText.of(given, ZoneId.of("America/New_York")));
  }

  @Test
  void aFloatIsTheDecimalThatItPrintsAs() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      float value = (float) (random.nextGaussian() * Math.pow(10, random.nextInt(16) - 6));
      assertEquals(Double.parseDouble(Float.toString(value)), TypedValues.of(value));
    }
  }

  @Test
  void anOldTimestampMeansWhatItPrints() {
    assertEquals(
        LocalDateTime.of(1495, 3, 1, 12, 0).atZone(ZoneId.systemDefault()).toInstant(),
        TypedValues.of(java.sql.Timestamp.valueOf("1495-03-01 12:00:00")));
  }

  @Test
  void valuesThatDifferHashApart() {
    List<Object> values =
        Arrays.asList(
            null,
            0.0,
            0L,
            "",
            false,
            Double.NaN,
            new double[1],
            new double[2],
            List.of("a, b"),
            List.of("a", "b"),
            Arrays.asList("a", null),
            List.of("a", "null"));
    assertEquals(
        values.size(),
        values.stream().map(TypedValues::of).map(TypedValues::hash).distinct().count());
  }

  @Test
  void quotedItemsKeepTheirCommasAndQuotes() {
    List<String> items = Arrays.asList("a \"b\", c", null, "\\", "x\u0001y");
    assertEquals(items, ListText.items(ValueText.of(items, ZoneOffset.UTC)));
    assertNull(ListText.items("[two words, unquoted]"));
  }

  @ParameterizedTest
  @CsvSource({
    "5400, 0:00:00, 1:30:00",
    "-75.25, 1:00.0, -1:15.3",
    "90061, 2 days 09:38:53, 1 days 01:01:01",
    "5400, PT4M, PT1H30M0S",
    "5400, 2h 5m, 1h 30m 0s"
  })
  void aDurationIsWrittenLikeTheExample(double seconds, String example, String text) {
    assertEquals(text, DurationText.format(seconds, example));
    assertEquals(seconds, DurationText.parse(text), 0.051);
  }
}
