package sparkfastfood.learn.additive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.LocalDate;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.learn.TableFixture;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Source.Aspect;

class TermsTest {
  /** Four years have 52 stretches of four weeks, as many as one year has weeks. */
  @ParameterizedTest
  @ValueSource(ints = {156, 204, 206, 208})
  void aForecastGetsEveryPartOfTheYearAndNoStretchOfThePast(int weeks) {
    TableFixture table =
        new TableFixture(
            3000,
            1,
            false,
            random ->
                new Object[] {
                  LocalDate.of(2021, 1, 4).plusWeeks(random.nextInt(weeks)).toString(),
                  random.nextGaussian()
                });
    Terms terms =
        new Terms(
            table.columns(), TableInstance.fields(table.rows()), Terms.Scope.FULL, 0, true, 1);

    assertEquals(
        Stream.of(4, 12, 52).map(parts -> new Source(Aspect.SEASON, 0, parts, null)).toList(),
        terms.timeBuckets(true));
    assertTrue(terms.timeBuckets(false).stream().anyMatch(one -> one.aspect() == Aspect.BUCKET));
  }
}
