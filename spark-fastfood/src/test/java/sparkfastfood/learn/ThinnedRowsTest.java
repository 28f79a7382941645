package sparkfastfood.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.junit.jupiter.api.Test;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Pass;
import sparkfastfood.solver.problem.TrainingRows;

class ThinnedRowsTest {
  /**
   * Each row adds 0 or 10, with a variance of 9, so the total's standard deviation is 3 √40,000.
   */
  @Test
  void aTenthOfTheRowsStandsForTheWeightOfAll() {
    List<Instance> rows =
        IntStream.range(0, 40_000)
            .mapToObj(r -> new Instance(InputRow.dense(new double[] {r}), 0, 1).hashed(1))
            .toList();
    Pass countAndWeight =
        (map, argument, instances) -> {
          List<Instance> seen = IteratorUtils.toList(instances);
          return new double[] {seen.size(), Instance.totalWeight(seen)};
        };
    double[] sums =
        new ThinnedRows(TrainingRows.of(rows), 0.1).sum(null, countAndWeight, new double[0]);
    assertEquals(4000, sums[0], 4 * 60);
    assertEquals(40_000, sums[1], 4 * 600);
  }
}
