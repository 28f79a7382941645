package sparkfastfood.learn.wide;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import sparkfastfood.kernel.Landmarks;
import sparkfastfood.numeric.InputRow;

/** Whether each input is divided by its standard deviation before the kernel sees it. */
public enum Standardization {
  AUTO,
  ALWAYS,
  NEVER;

  /** Where nine in ten deviations are within this factor of each other, scaling changes little. */
  private static final double EVEN = 2;

  private static final int ROWS = 8192;

  public static Standardization named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  /**
   * The scalings to choose among, the preferred one first. An empty one leaves rows as they are.
   */
  public List<double[]> candidates(List<InputRow> sample) {
    if (this == NEVER || (this == AUTO && Landmarks.areSparse(sample))) {
      return List.of(new double[0]);
    }
    double[] deviations = deviations(sample);
    double[] varying =
        Arrays.stream(deviations).filter(deviation -> deviation > 0).sorted().toArray();
    // An input that the sample never saw vary counts as a typical one.
    double typical = varying.length == 0 ? 1 : varying[varying.length / 2];
    double[] scales = Arrays.stream(deviations).map(own -> 1 / (own > 0 ? own : typical)).toArray();
    if (this == ALWAYS) {
      return List.of(scales);
    }
    return varying.length < 2 || varying[varying.length - 1] <= EVEN * varying[varying.length / 10]
        ? List.of(new double[0])
        : List.of(new double[0], scales);
  }

  /** Each input's standard deviation among the first rows of a sample. */
  public static double[] deviations(List<InputRow> sample) {
    List<InputRow> rows = sample.subList(0, Math.min(ROWS, sample.size()));
    double[] means = new double[rows.get(0).width()];
    double[] squares = new double[means.length];
    int[] nonzeros = new int[means.length];
    // Welford's update over the nonzeros, which leaves a constant input at exactly 0.
    for (InputRow row : rows) {
      for (int k = 0; k < row.values().length; k++) {
        int i = row.index(k);
        double gap = row.values()[k] - means[i];
        if (row.values()[k] != 0) {
          means[i] += gap / ++nonzeros[i];
          squares[i] += gap * (row.values()[k] - means[i]);
        }
      }
    }
    Arrays.setAll(
        squares,
        i -> {
          double share = (double) nonzeros[i] / rows.size();
          return Math.sqrt(squares[i] / rows.size() + share * (1 - share) * means[i] * means[i]);
        });
    return squares;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
