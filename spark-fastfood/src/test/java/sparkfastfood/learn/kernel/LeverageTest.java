package sparkfastfood.learn.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Maps;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.solver.problem.Instance;

class LeverageTest {
  /** A random 200 of the 4,000 would hold all five far rows once in three million times. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-80, 1, 1e80})
  void rareRowsAreAllKeptAndTheRestStandForTheirShare(double weight) {
    Random random = new Random(1);
    List<Instance> sample =
        IntStream.range(0, 4000)
            .mapToObj(i -> i % 800 == 799 ? i / 80.0 : random.nextDouble())
            .map(x -> new Instance(InputRow.dense(new double[] {x}), 0, weight))
            .toList();
    List<Instance> kept =
        Leverage.thin(
            sample,
            200,
            FeatureMap.draw(Maps.rbf(1, Leverage.WIDTH, 1, Precision.FLOAT, 1), List.of()));
    assertEquals(200, kept.size());
    assertEquals(
        List.of(weight, weight, weight, weight, weight),
        kept.stream().filter(row -> row.row().values()[0] > 2).map(Instance::weight).toList());
    // Three standard errors of a total that is estimated from 200 rows.
    assertEquals(4000, Instance.totalWeight(kept) / weight, 3 * 4000 / Math.sqrt(200));
  }
}
