package sparkfastfood.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

class LowTermsTest {
  private static final int INPUTS = 24;
  private static final int DRAWS = 1500;

  @ParameterizedTest
  @EnumSource(names = {"FASTFOOD", "DENSE", "HASHED"})
  void theEstimateIsUnbiasedAndQuieterAtTheSameWidth(ProjectionType projection) {
    Random random = new Random(1);
    List<InputRow> rows =
        Stream.generate(() -> InputRow.dense(random.doubles(INPUTS, -1, 1).toArray()))
            .limit(8)
            .toList();
    double sigma = 4;
    double exact =
        Math.exp(
            -MathArrays.distance(rows.get(0).values(), rows.get(1).values())
                * MathArrays.distance(rows.get(0).values(), rows.get(1).values())
                / (2 * sigma * sigma));
    SummaryStatistics with = new SummaryStatistics();
    SummaryStatistics without = new SummaryStatistics();
    for (int seed = 0; seed < DRAWS; seed++) {
      MapSettings plain =
          new MapSettings(
                  KernelType.RBF, Map.of(), projection, Precision.DOUBLE, INPUTS, 90, seed, null)
              .withSigma(sigma);
      MapSettings low = plain.withLowTerms(90 - 1 - INPUTS);
      assertEquals(90, low.width());
      with.addValue(estimate(low, rows));
      without.addValue(estimate(plain, rows));
    }
    // Four standard errors: a false alarm once in 16,000.
    assertEquals(exact, with.getMean(), 4 * with.getStandardDeviation() / Math.sqrt(DRAWS));
    // Each variance is known to about 4%.
    assertTrue(with.getVariance() < 0.7 * without.getVariance(), with + " " + without);
  }

  private static double estimate(MapSettings settings, List<InputRow> rows) {
    FeatureMap<?> map = FeatureMap.draw(settings, rows);
    return MathArrays.linearCombination(
        map.transform(null, rows.get(0).values()), map.transform(null, rows.get(1).values()));
  }
}
