package sparkfastfood.learn;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.TableFunction;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Pass;
import sparkfastfood.table.ParsedRow;

/**
 * Picks the few rows that contributions are measured from, so that together they are like the
 * table.
 */
final class Background {
  private static final int CANDIDATES = 512;
  private static final int MOST_ROWS = 16;

  /** A wide table gets fewer, so that a row's walks take at most about twice this many steps. */
  private static final int STEPS = 1024;

  private Background() {}

  /** By herding (Welling, 2009) on what each additive term gives a row, and on its prediction. */
  static List<ParsedRow> pick(TableFunction function, List<ParsedRow> sample) {
    List<ParsedRow> rows = sample.subList(0, Math.min(CANDIDATES, sample.size()));
    List<double[]> points =
        Cores.each(
            rows,
            row ->
                ArrayUtils.addAll(
                    function.stacked().additive().sums(row).byTerm(),
                    function.stacked().scores(function.encoder(), row)));
    double[] mean = new double[points.get(0).length];
    points.forEach(
        point -> Simd.doubles().addScaled(point, 1.0 / points.size(), mean, mean.length));
    int count =
        Math.min(
            rows.size(),
            Math.max(2, Math.min(MOST_ROWS, STEPS / Math.max(1, function.inputs().length))));
    double[] owed = new double[mean.length];
    Set<Integer> picked = new LinkedHashSet<>();
    while (picked.size() < count) {
      Pass.add(owed, mean);
      int best =
          IntStream.range(0, rows.size())
              .filter(r -> !picked.contains(r))
              .boxed()
              .min(Comparator.comparingDouble(r -> MathArrays.distance(owed, points.get(r))))
              .orElseThrow();
      picked.add(best);
      Simd.doubles().addScaled(points.get(best), -1, owed, owed.length);
    }
    // The values of columns that the model does not use stay out of it.
    ParsedRow blank =
        new ParsedRow(
            new long[rows.get(0).bits().length], new Object[rows.get(0).objects().length]);
    return picked.stream()
        .map(
            r -> {
              ParsedRow kept = blank.copy();
              IntStream.of(function.inputs()).forEach(c -> kept.take(c, rows.get(r)));
              return kept;
            })
        .toList();
  }
}
