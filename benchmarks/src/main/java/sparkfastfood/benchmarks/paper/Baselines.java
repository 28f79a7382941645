package sparkfastfood.benchmarks.paper;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import sparkfastfood.benchmarks.TuningSplit;
import sparkfastfood.benchmarks.UciSet;
import sparkfastfood.benchmarks.baseline.Baseline;
import sparkfastfood.benchmarks.baseline.ExactKernel;
import sparkfastfood.benchmarks.baseline.ExactRidge;
import sparkfastfood.benchmarks.baseline.Nystroem;
import sparkfastfood.ml.FastfoodModel;

/** Tunes and scores the paper's exact and Nyström methods. */
final class Baselines {
  /** Beyond this the paper has no exact figure either. */
  private static final int MAX_EXACT_ROWS = 10_000;

  private static final int SEARCH_ROWS = 40_960;

  private final PaperProblem problem;
  private final TuningSplit<Row> holdout;
  private double lastPenalty;

  Baselines(PaperProblem problem) {
    this.problem = problem;
    this.holdout = TuningSplit.of(problem.rows().training(), SEARCH_ROWS);
  }

  void run(int landmarks, int seeds) {
    if (problem.rows().training().size() <= MAX_EXACT_ROWS) {
      runExactRbf();
      run("Exact Bessel", 0, 1, seed -> new ExactRidge(bessel()));
      run("Exact polynomial", 0, 1, seed -> new ExactRidge(ExactKernel.polynomial(Variant.DEGREE)));
    }
    run("Nyström", landmarks, seeds, seed -> new Nystroem(ExactKernel.rbf(), landmarks, seed));
  }

  void runExactRbf() {
    run("Exact RBF", 0, 1, seed -> new ExactRidge(ExactKernel.rbf()));
  }

  private ExactKernel bessel() {
    FastfoodModel map = problem.map("bessel");
    int width = map.numFeatures();
    return ExactKernel.tabulated(
        r ->
            map.kernelValue(
                Vectors.zeros(width),
                Vectors.sparse(width, new int[] {0}, new double[] {r * map.fittedSigma()})));
  }

  private void run(String title, int landmarks, int seeds, IntFunction<Baseline> baselines) {
    Baseline tuned = baselines.apply(1);
    Map<Double, Double> penalties = new HashMap<>();
    lastPenalty = 0.1;
    double sigma =
        Search.from(
                problem.map("rbf").fittedSigma(),
                2,
                candidate -> {
                  Baseline.Prepared prepared =
                      tuned.prepare(holdout.fitted(), holdout.validation(), candidate);
                  Search.SearchResult best = Search.from(lastPenalty, 9, prepared::rmse);
                  lastPenalty = best.position();
                  penalties.put(candidate, lastPenalty);
                  return best.value();
                })
            .position();
    double penalty = Objects.requireNonNull(penalties.get(sigma));
    UciSet rows = problem.rows();
    for (int seed = 1; seed <= seeds; seed++) {
      problem.report(
          title,
          landmarks,
          seed,
          baselines.apply(seed).prepare(rows.training(), rows.test(), sigma).rmse(penalty),
          Map.of("sigma", sigma, "regParam", penalty / rows.training().size()));
    }
  }
}
