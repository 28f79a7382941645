package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.model.Fill;
import sparkfastfood.numeric.Simd;
import sparkfastfood.table.ColumnFacts;
import sparkfastfood.table.Histogram;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.Reading;

/**
 * Regresses each number that training never found missing on the few other cells that tell it best.
 */
final class FillTrainer {
  private static final int ROWS = 2048;
  private static final int MAX_CANDIDATES = 384;
  private static final int CATEGORIES = 8;
  private static final int MAX_CLUES = 6;

  /** A clue must explain this many times the share that chance would. */
  private static final double EVIDENCE = 12;

  private FillTrainer() {}

  static List<Fill> fit(List<ColumnFacts> columns, List<ParsedRow> sample) {
    List<ParsedRow> rows = sample.subList(0, Math.min(ROWS, sample.size()));
    List<Fill.Clue> clues =
        IntStream.range(0, columns.size())
            .boxed()
            .flatMap(c -> candidates(columns.get(c), c, rows))
            .limit(MAX_CANDIDATES)
            .toList();
    float[][] values = new float[clues.size()][rows.size()];
    double[] lengths = new double[clues.size()];
    for (int i = 0; i < values.length; i++) {
      double[] centred = rows.stream().mapToDouble(clues.get(i)::of).toArray();
      lengths[i] = MathArrays.safeNorm(centred);
      Simd.floats()
          .narrow(centred, 0, lengths[i] > 0 ? 1 / lengths[i] : 0, values[i], 0, centred.length);
    }
    float[][] correlations =
        new Products<>(Simd.floats(), true)
            .times(View.of(values), View.of(values), values.length, values.length, rows.size());
    return IntStream.range(0, clues.size())
        .filter(
            i -> {
              ColumnFacts column = columns.get(clues.get(i).column());
              return column.reading().kind() == Reading.Kind.NUMBER
                  && column.numbers() != null
                  && !column.numbers().scale().flagged();
            })
        .mapToObj(i -> regress(i, clues, correlations, lengths, rows.size()))
        .toList();
  }

  private static Stream<Fill.Clue> candidates(ColumnFacts column, int c, List<ParsedRow> rows) {
    ColumnFacts.Categories categories = column.categories();
    if (categories != null) {
      return IntStream.range(0, Math.min(CATEGORIES, categories.frequent()))
          .filter(k -> categories.keys()[k] != ParsedRow.MISSING)
          .mapToObj(k -> centred(new Fill.Clue(c, categories.keys()[k], 0, 1, 0, 0), rows));
    }
    Histogram numbers =
        Histogram.of(column.numbers() == null ? 0 : rows.size(), r -> rows.get(r).number(c));
    if (numbers.size() < 2) {
      return Stream.empty();
    }
    // Wide enough for any ordinary value, but not for a wild one.
    double reach = numbers.quantile(0.98) - numbers.quantile(0.02);
    return Stream.of(
        centred(
            new Fill.Clue(
                c,
                0,
                Math.max(numbers.quantile(0), numbers.quantile(0.02) - reach),
                Math.min(numbers.quantile(1), numbers.quantile(0.98) + reach),
                0,
                0),
            rows));
  }

  private static Fill.Clue centred(Fill.Clue clue, List<ParsedRow> rows) {
    double mean =
        rows.stream()
            .filter(row -> clue.key() != 0 || Double.isFinite(row.number(clue.column())))
            .mapToDouble(clue::of)
            .average()
            .orElse(0);
    return new Fill.Clue(clue.column(), clue.key(), clue.least(), clue.most(), mean, 0);
  }

  /** Adds the clue that has the most to do with what is left, until none has. */
  private static Fill regress(
      int target, List<Fill.Clue> clues, float[][] correlations, double[] lengths, int rows) {
    List<Integer> chosen = new ArrayList<>();
    double[] weights = {};
    double unexplained = 1;
    while (chosen.size() < MAX_CLUES) {
      double[] left = new double[clues.size()];
      Simd.floats().widen(correlations[target], 0, left, 0, left.length);
      for (int j = 0; j < weights.length; j++) {
        Simd.floats().addTo(correlations[chosen.get(j)], 0, -weights[j], left, 0, left.length);
      }
      unexplained = Math.max(1e-4, left[target]);
      int best =
          IntStream.range(0, left.length)
              .filter(i -> i != target && !chosen.contains(i))
              .boxed()
              .max(Comparator.comparingDouble(i -> Math.abs(left[i])))
              .orElse(-1);
      if (best < 0 || !(left[best] * left[best] > Math.min(0.5, EVIDENCE / rows) * unexplained)) {
        break;
      }
      chosen.add(best);
      double[][] among =
          chosen.stream()
              .map(
                  i ->
                      chosen.stream()
                          .mapToDouble(j -> correlations[i][j] + (i.equals(j) ? 1e-3 : 0))
                          .toArray())
              .toArray(double[][]::new);
      weights =
          new LUDecomposition(MatrixUtils.createRealMatrix(among))
              .getSolver()
              .solve(
                  MatrixUtils.createRealVector(
                      chosen.stream().mapToDouble(i -> correlations[target][i]).toArray()))
              .toArray();
    }
    List<Fill.Clue> weighed = new ArrayList<>();
    for (int j = 0; j < weights.length; j++) {
      Fill.Clue clue = clues.get(chosen.get(j));
      weighed.add(
          new Fill.Clue(
              clue.column(),
              clue.key(),
              clue.least(),
              clue.most(),
              clue.mean(),
              weights[j] * lengths[target] / lengths[chosen.get(j)]));
    }
    Fill.Clue own = clues.get(target);
    return new Fill(own.column(), own.mean(), own.least(), own.most(), weighed);
  }
}
