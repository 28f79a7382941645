package sparkfastfood.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DistributionTest {
  private static long[] binned(Distribution training, DoubleStream later) {
    long[] counts = new long[training.counts().length];
    later.forEach(value -> counts[training.binOfNumber(value)]++);
    return counts;
  }

  private static boolean shifted(Distribution training, long[] later) {
    return training.psi(later) > training.threshold(Arrays.stream(later).sum());
  }

  @Test
  void theIndexIsTheTextbooksForLargeCounts() {
    Distribution training =
        new Distribution(new double[0], new long[] {1}, new long[] {500_000, 500_000});
    assertEquals(
        0.3 * Math.log(0.8 / 0.5) - 0.3 * Math.log(0.2 / 0.5),
        training.psi(new long[] {800_000, 200_000}),
        1e-5);
    // The 99.9th percentile of χ² with one degree of freedom is 10.828.
    assertEquals(0.2 + 10.828 * (1e-6 + 0.01), training.threshold(100), 1e-5);
  }

  @Test
  void freshSamplesOfAnySizeAreSeldomFlagged() {
    Random random = new Random(1);
    int flags = 0;
    for (int trial = 0; trial < 1000; trial++) {
      Distribution training = Distribution.ofNumbers(random.doubles(30 << trial % 4).toArray());
      flags += shifted(training, binned(training, random.doubles(1L << trial % 11))) ? 1 : 0;
    }
    // At the promised rate of at most 1 in 1,000, over 5 would happen less than once in 1,000 runs.
    assertTrue(flags <= 5, flags + " flags");
  }

  @Test
  void aShiftOfOneDeviationIsFlaggedInAFewHundredRows() {
    Random random = new Random(2);
    Distribution training =
        Distribution.ofNumbers(DoubleStream.generate(random::nextGaussian).limit(2000).toArray());
    assertTrue(
        shifted(
            training,
            binned(training, DoubleStream.generate(() -> 1 + random.nextGaussian()).limit(300))));
  }

  @Test
  void aConstantHasABinOfItsOwnThatRoundingDoesNotLeave() {
    Distribution training =
        Distribution.ofNumbers(DoubleStream.generate(() -> 5).limit(99).toArray());
    assertEquals(training.binOfNumber(5), training.binOfNumber(Math.nextUp(5f)));
    assertEquals(training.binOfNumber(5), training.binOfNumber(Math.nextDown(5f)));
    for (double other : new double[] {4, 6, Double.NaN}) {
      assertNotEquals(training.binOfNumber(5), training.binOfNumber(other));
    }
  }

  @Test
  void rareAndNewCategoriesShareABin() {
    Distribution training =
        Distribution.ofCategories(LongStream.range(0, 100).map(r -> r < 98 ? r % 2 : r).toArray());
    assertEquals("[49, 49, 2]", Arrays.toString(training.counts()));
    assertEquals(training.binOfCategory(99), training.binOfCategory(12345));
  }
}
