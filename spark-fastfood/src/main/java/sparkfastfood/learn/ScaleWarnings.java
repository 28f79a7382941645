package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.numeric.InputRow;

/** Finds the two mistakes of scale that make a feature map useless without making it fail. */
public final class ScaleWarnings {
  /** Enough rows to see either mistake, and few enough to compare every pair. */
  public static final int ROWS = 64;

  /** With fewer rows, the distances and the ranges say too little. */
  private static final int LEAST_ROWS = 16;

  /** A column with a hundredth of another's range adds almost nothing to a distance. */
  private static final double UNEVEN = 100;

  /** At this many σ apart, the Gaussian kernel is about 1e-8. */
  private static final double UNRELATED = 6;

  /** At this many σ apart, it is within 1e-4 of 1. */
  private static final double IDENTICAL = 0.01;

  private ScaleWarnings() {}

  /**
   * A message for each mistake that the first {@link #ROWS} rows of the sample show.
   *
   * @param learnedScales whether a metric made the columns uneven on purpose
   */
  public static List<String> of(
      MapSettings settings, List<InputRow> sample, boolean learnedScales) {
    List<InputRow> rows = sample.subList(0, Math.min(ROWS, sample.size()));
    if (rows.size() < LEAST_ROWS) {
      return List.of();
    }
    List<String> warnings = new ArrayList<>();
    double ratio = new ColumnScales(rows).rangeRatio();
    // In sparse rows, a rare column's range is an accident of the sample.
    if (!learnedScales && ratio >= UNEVEN && 4L * rows.get(0).nonzeros() >= settings.inputWidth()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The columns' scales differ widely: one has at least %.0f times the range of others, which the kernel will all but ignore. Scale the inputs first, or use FastfoodPipeline.",
              ratio));
    }
    double[] distances =
        IntStream.range(0, rows.size())
            .boxed()
            .flatMapToDouble(
                i -> rows.subList(0, i).stream().mapToDouble(rows.get(i)::squaredDistance))
            .filter(square -> square > 0)
            .map(Math::sqrt)
            .sorted()
            .toArray();
    if (distances.length > 0) {
      double sigma = settings.sigma();
      double median = distances[distances.length / 2];
      boolean tooShort = distances[distances.length / 100] > UNRELATED * sigma;
      if (tooShort || median < IDENTICAL * sigma) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "Param sigma is %.3g, but rows are typically %.3g apart, so the kernel sees them all as %s. Set sigma nearer to that distance, or use FastfoodPipeline, which tunes it.",
                sigma,
                median,
                tooShort ? "unrelated" : "the same"));
      }
    }
    return warnings;
  }
}
