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
import sparkfastfood.model.RegressionImputer;
import sparkfastfood.numeric.Simd;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.Histogram;
import sparkfastfood.table.ParsedRow;

/**
 * Fits an imputer for each number that was never missing in training, by forward stepwise
 * regression on the other columns. It runs on the driver, on 2,048 rows.
 */
final class ImputerTrainer {
  private static final int ROWS = 2048;
  private static final int MAX_CANDIDATES = 384;
  private static final int CATEGORIES = 8;
  private static final int MAX_COVARIATES = 6;

  /** A covariate must explain this many times the share that chance would. */
  private static final double EVIDENCE = 12;

  private ImputerTrainer() {}

  static List<RegressionImputer> fit(List<ColumnStats> columns, List<ParsedRow> sample) {
    List<ParsedRow> rows = sample.subList(0, Math.min(ROWS, sample.size()));
    List<RegressionImputer.Covariate> covariates =
        IntStream.range(0, columns.size())
            .boxed()
            .flatMap(c -> candidates(columns.get(c), c, rows))
            .limit(MAX_CANDIDATES)
            .toList();
    float[][] values = new float[covariates.size()][rows.size()];
    double[] lengths = new double[covariates.size()];
    for (int i = 0; i < values.length; i++) {
      double[] centred = rows.stream().mapToDouble(covariates.get(i)::of).toArray();
      lengths[i] = MathArrays.safeNorm(centred);
      Simd.floats()
          .narrow(centred, 0, lengths[i] > 0 ? 1 / lengths[i] : 0, values[i], 0, centred.length);
    }
    float[][] correlations =
        new Products<>(Simd.floats(), true)
            .times(View.of(values), View.of(values), values.length, values.length, rows.size());
    return IntStream.range(0, covariates.size())
        .filter(
            i -> {
              ColumnStats column = columns.get(covariates.get(i).column());
              return column.columnType().kind() == ColumnType.Kind.NUMBER
                  && column.numbers() != null
                  && !column.numbers().scale().flagged();
            })
        .mapToObj(i -> regress(i, covariates, correlations, lengths, rows.size()))
        .toList();
  }

  private static Stream<RegressionImputer.Covariate> candidates(
      ColumnStats column, int c, List<ParsedRow> rows) {
    ColumnStats.Categories categories = column.categories();
    if (categories != null) {
      return IntStream.range(0, Math.min(CATEGORIES, categories.frequent()))
          .filter(k -> categories.keys()[k] != ParsedRow.MISSING)
          .mapToObj(
              k ->
                  centred(
                      new RegressionImputer.Covariate(c, categories.keys()[k], 0, 1, 0, 0), rows));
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
            new RegressionImputer.Covariate(
                c,
                0,
                Math.max(numbers.quantile(0), numbers.quantile(0.02) - reach),
                Math.min(numbers.quantile(1), numbers.quantile(0.98) + reach),
                0,
                0),
            rows));
  }

  private static RegressionImputer.Covariate centred(
      RegressionImputer.Covariate covariate, List<ParsedRow> rows) {
    double mean =
        rows.stream()
            .filter(row -> covariate.key() != 0 || Double.isFinite(row.number(covariate.column())))
            .mapToDouble(covariate::of)
            .average()
            .orElse(0);
    return new RegressionImputer.Covariate(
        covariate.column(), covariate.key(), covariate.least(), covariate.most(), mean, 0);
  }

  /** Adds the covariate that is most correlated with the residual, until none is significant. */
  private static RegressionImputer regress(
      int target,
      List<RegressionImputer.Covariate> covariates,
      float[][] correlations,
      double[] lengths,
      int rows) {
    List<Integer> chosen = new ArrayList<>();
    double[] weights = {};
    double unexplained = 1;
    while (chosen.size() < MAX_COVARIATES) {
      double[] left = new double[covariates.size()];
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
    List<RegressionImputer.Covariate> weighed = new ArrayList<>();
    for (int j = 0; j < weights.length; j++) {
      RegressionImputer.Covariate covariate = covariates.get(chosen.get(j));
      weighed.add(
          new RegressionImputer.Covariate(
              covariate.column(),
              covariate.key(),
              covariate.least(),
              covariate.most(),
              covariate.mean(),
              weights[j] * lengths[target] / lengths[chosen.get(j)]));
    }
    RegressionImputer.Covariate own = covariates.get(target);
    return new RegressionImputer(own.column(), own.mean(), own.least(), own.most(), weighed);
  }
}
