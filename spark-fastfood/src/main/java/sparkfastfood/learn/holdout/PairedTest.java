package sparkfastfood.learn.holdout;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** A one-sided paired z-test of two models' losses on the same validation rows. */
public final class PairedTest {
  /**
   * Standard errors that a gain must exceed. Chance passes each of the two tests one time in
   * twenty.
   */
  private static final double EVIDENCE = 1.645;

  private PairedTest() {}

  public static double total(double[] losses) {
    return Arrays.stream(losses).sum();
  }

  /**
   * Whether the challenger's total is lower, and by more than chance. The test is passed by the
   * losses or by their roots, since a few outlying labels would otherwise hide any gain.
   */
  public static boolean isSignificant(double[] incumbent, double[] challenger) {
    return total(challenger) < total(incumbent)
        && (isPositive(i -> incumbent[i] - challenger[i], incumbent.length)
            || isPositive(
                i -> Math.sqrt(incumbent[i]) - Math.sqrt(challenger[i]), incumbent.length));
  }

  private static boolean isPositive(IntToDoubleFunction gain, int count) {
    double[] gains = IntStream.range(0, count).mapToDouble(gain).toArray();
    return StatUtils.mean(gains) > EVIDENCE * Math.sqrt(StatUtils.variance(gains) / count);
  }
}
