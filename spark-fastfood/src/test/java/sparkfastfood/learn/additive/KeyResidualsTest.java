package sparkfastfood.learn.additive;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.numeric.SplitMix64;

class KeyResidualsTest {
  /**
   * 5,000 keys of 12 rows each, with effects of variance 1 in noise of variance 4, in some parts.
   */
  private static KeyResiduals.Evidence estimate(int capacity, int parts) {
    Random random = new Random(1);
    List<KeyResiduals> sums =
        Stream.generate(() -> new KeyResiduals(capacity, 1)).limit(parts).toList();
    for (int key = 0; key < 5000; key++) {
      double effect = random.nextGaussian();
      for (int r = 0; r < 12; r++) {
        sums.get(r % parts)
            .add(
                SplitMix64.hash(key, 1) >>> 1,
                r % Holdout.FOLDS,
                new float[] {(float) (effect + 2 * random.nextGaussian()), 1});
      }
    }
    sums.forEach(KeyResiduals::trim);
    sums.stream().skip(1).forEach(sums.get(0)::merge);
    return sums.get(0).estimate(Holdout.FOLDS);
  }

  @Test
  void aSampleOfKeysGivesTheBayesianPenaltyAndGain() {
    // The penalty is the ratio of the variances. Ten other rows explain 10/14 of an effect's
    // variance.
    double gain = 60_000 * (10.0 / 14) / 2;
    assertEquals(gain, estimate(8192, 1).gain(), 0.1 * gain);
    KeyResiduals.Evidence sampled = estimate(1024, 1);
    assertEquals(gain, sampled.gain(), 0.25 * gain);
    assertEquals(4, sampled.penalty());
    assertEquals(sampled.gain(), estimate(1024, 5).gain(), 1e-4 * gain);
  }

  @Test
  void slotsFollowTheRowsWithinTheModelsBytes() {
    long plenty = 1L << 40;
    assertEquals(1 << 19, LargeTableTrainer.maxSlots(100_000, 1, plenty, plenty, plenty));
    assertEquals(5_000_000, LargeTableTrainer.maxSlots(5_000_000, 1, plenty, plenty, plenty));
    assertEquals(1_000_000, LargeTableTrainer.maxSlots(5_000_000, 1, 48_000_000, plenty, plenty));
  }
}
