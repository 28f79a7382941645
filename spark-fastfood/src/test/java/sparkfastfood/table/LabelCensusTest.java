package sparkfastfood.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.table.Samples.generate;

import java.time.Duration;
import java.time.Period;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.table.LabelCensus.Goal;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.TypedValues;

class LabelCensusTest {
  private static LabelCensus census(List<?> values) {
    LabelCensus even = new LabelCensus();
    LabelCensus odd = new LabelCensus();
    IntStream.range(0, values.size())
        .forEach(i -> (i % 2 == 0 ? even : odd).add(TypedValues.of(values.get(i))));
    return even.merge(odd);
  }

  private static Label read(List<?> values, Goal goal) {
    return census(values).read("y", Spelling.UNSAID, goal, false).label();
  }

  @ParameterizedTest
  @CsvSource({
    "Yes YES Yes no NA, EITHER, no Yes, 1",
    "spam ham ham, EITHER, ham spam, 1",
    "10 2 2.0 2 +10 10 1 1 1 1, EITHER, 1 2 10, 0",
    "1.5 2.5 3.5, EITHER, , ",
    "1.5 2.5 2.5 3.5, CLASSES, 1.5 2.5 3.5, 1",
    "0 1 0 1, NUMBERS, , ",
    "1152921504606846977 1152921504606846978, CLASSES, 1152921504606846977 1152921504606846978, 1",
    "1.000000000000000001 1.000000000000000002, CLASSES, 1.000000000000000001 1.000000000000000002, 1"
  })
  void classesAreFoundInTheirCommonestSpelling(
      String values, Goal goal, String classes, Integer positive) {
    LabelCensus census = census(List.of(values.split(" ")));
    Label label = census.read("y", Spelling.UNSAID, goal, false).label();
    assertEquals(classes == null ? List.of() : List.of(classes.split(" ")), label.classes());
    if (positive != null) {
      assertEquals(positive, label.positiveClass(census.shares(label)));
    }
  }

  @Test
  void aLabelIsEncodedInAnySpelling() {
    ToDoubleFunction<Object> classes = read(List.of("no", "yes"), Goal.CLASSES).encoder();
    assertArrayEquals(
        new double[] {1, 1, 0, Label.UNKNOWN, Double.NaN, Double.NaN},
        Stream.of("YES", true, 0L, "maybe", "NA", null).mapToDouble(classes).toArray());
    ToDoubleFunction<Object> numbers = read(List.of("$1.50", "$2", "$7"), Goal.NUMBERS).encoder();
    assertArrayEquals(
        new double[] {1200, 3, Double.NaN},
        Stream.of("$1,200", "3 €", "inf").mapToDouble(numbers).toArray());
  }

  @Test
  void negativeAndMonthlyIntervalsAreRegressedInSeconds() {
    assertEquals(
        -5400,
        read(generate(30, i -> Duration.ofMinutes(-61L * i)), Goal.NUMBERS)
            .encoder()
            .applyAsDouble(Duration.ofMinutes(-90)));
    assertEquals(
        365.2425 * 86_400,
        read(generate(30, i -> Period.ofMonths(i - 9).normalized()), Goal.NUMBERS)
            .encoder()
            .applyAsDouble(Period.ofYears(1)),
        1e-6);
  }

  @Test
  void theLimitIsTenThousandClasses() {
    assertEquals(10_000, read(generate(10_000, i -> "name" + i), Goal.EITHER).classes().size());
    assertRefused(generate(10_001, i -> "name" + i), Goal.CLASSES, "limit of 10000");
  }

  @Test
  void anUnusableLabelIsRefusedWithItsCause() {
    assertRefused(List.of("NA", "1"), Goal.EITHER, "empty");
    assertRefused(List.of("a", "A"), Goal.EITHER, "single value");
    assertRefused(List.of("1", "2", "many"), Goal.NUMBERS, "'many'");
  }

  private static void assertRefused(List<?> values, Goal goal, String part) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> read(values, goal)).getMessage();
    assertTrue(message.contains(part), message);
  }

  @Test
  void numberedClassesAreToldFromCounts() {
    Random random = new Random(1);
    LabelCensus flat = census(generate(2000, i -> random.nextInt(40)));
    LabelCensus counts = census(generate(2000, i -> (int) (-8 * Math.log(random.nextDouble()))));
    assertTrue(flat.resemblesClasses(flat.read("y", Spelling.UNSAID, Goal.EITHER, false).label()));
    assertFalse(
        counts.resemblesClasses(counts.read("y", Spelling.UNSAID, Goal.EITHER, false).label()));
    assertTrue(
        counts.resemblesClasses(
            counts.read("class_id", Spelling.UNSAID, Goal.EITHER, false).label()));
  }

  @Test
  void aSampleKeepsNullAndZeroApart() {
    HashSample<TableRow> sample = TableRow.newSample();
    for (int i = 0; i < 30; i++) {
      Samples.row(i % 3 == 0 ? null : 0.0, "town").addTo(sample);
      // The same hash for different rows, as in a collision.
      sample.add(5, Samples.row(1.0, i % 2 == 0 ? "a" : "b"), 1, 1);
    }
    assertEquals(
        List.of(10.0, 15.0, 15.0, 20.0),
        sample.items().stream().map(HashSample.Held::weight).sorted().toList());
  }
}
