package sparkfastfood.learn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.TableModel;

/** A table's model, solved again on other rows. */
class RefitTest {
  private static TableModel first;

  /** A product, which needs the kernel, and an effect for each shop. */
  private static Function<Random, Object[]> law(int shops, double slope, double noise) {
    return random -> {
      double a = 2 * random.nextDouble() - 1;
      double b = 2 * random.nextDouble() - 1;
      int shop = random.nextInt(shops);
      return new Object[] {
        a,
        b,
        TableFixture.name(shop),
        slope * a * b + 2 * Math.sin(shop) + noise * random.nextGaussian()
      };
    };
  }

  @BeforeAll
  static void fit() {
    first = new TableFixture(1500, 1, false, law(6, 3, 0.1)).fit(TableSettings.Structure.FULL);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theChoicesStayAndTheWeightsScoresAndIntervalsFollowTheRows(boolean large) {
    // The product changes its sign, three shops are new, and the noise triples.
    Function<Random, Object[]> changed = law(9, -3, 0.3);
    TableFixture table = new TableFixture(3000, 2, false, changed);
    TableModel second = table.refit(first, large ? table.sampled(600) : table.whole.trainingSet());

    StackedModel was = first.function().stacked();
    StackedModel now = second.function().stacked();
    assertArrayEquals(was.choices().logPenalties(), now.choices().logPenalties());
    assertEquals(was.residualKernel().metric(), now.residualKernel().metric());
    assertEquals(first.fitSummary().kernel().sigma(), second.fitSummary().kernel().sigma());
    assertEquals(first.fitSummary().stageWeights(), second.fitSummary().stageWeights());

    // With no weights for the new shops the error would be 1, and with the old product 2.
    TableFixture test = new TableFixture(2000, 3, false, changed);
    double rmse = table.rmse(second, test);
    assertEquals(0.3, rmse, 0.06);
    assertEquals(rmse, second.fitSummary().validations().get(0).scores().get(0).value(), 0.06);
    assertEquals(3000, second.fitSummary().rows());
    long covered =
        test.raw.stream()
            .filter(
                row -> {
                  var estimate = second.function().estimate(table.parse(row.fields()), 0.9);
                  return estimate.lower() <= (Double) row.label()
                      && (Double) row.label() <= estimate.upper();
                })
            .count();
    assertTrue(covered > 1660 && covered < 1940, covered + " of 2000");
  }
}
