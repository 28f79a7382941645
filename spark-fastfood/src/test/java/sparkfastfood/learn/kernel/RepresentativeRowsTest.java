package sparkfastfood.learn.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Maps;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.solver.problem.Instance;

class RepresentativeRowsTest {
  /** Sixty-four rows at random would miss a cluster of 5 in 2,000 six times in seven. */
  @Test
  void aRareClusterIsKeptWithItsOwnWeight() {
    Random random = new Random(1);
    List<Instance> sample =
        IntStream.range(0, 2000)
            .mapToObj(
                i ->
                    new Instance(
                        InputRow.dense(
                            new double[] {(i % 400 == 399 ? 50 : 0) + random.nextDouble()}),
                        0,
                        1))
            .toList();
    List<Instance> landmarks =
        RepresentativeRows.of(
            sample,
            64,
            FeatureMap.draw(
                Maps.rbf(1, RepresentativeRows.WIDTH, 1, Precision.FLOAT, 1), List.of()));
    assertTrue(landmarks.size() <= 64);
    assertEquals(2000, Instance.totalWeight(landmarks));
    assertEquals(
        5,
        Instance.totalWeight(
            landmarks.stream().filter(instance -> instance.row().values()[0] > 10).toList()));
  }
}
