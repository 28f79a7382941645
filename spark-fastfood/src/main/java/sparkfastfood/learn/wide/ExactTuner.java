package sparkfastfood.learn.wide;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.LandmarkGram;
import sparkfastfood.kernel.Landmarks;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.kernel.RadialTable;
import sparkfastfood.learn.holdout.LineSearch;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.solver.problem.Instance;

/**
 * Chooses σ and the penalty for the exact kernel, on a few thousand rows. The distances are
 * computed once. Each σ then costs the kernel's values, and each penalty one Cholesky factor.
 */
final class ExactTuner<A> {
  private static final Logger LOG = LoggerFactory.getLogger(ExactTuner.class);
  private static final double PENALTY_STEP = 5;
  private static final double FIRST_PENALTY = 0.1;
  private static final double MOST_PENALTY = 1000;

  /** Long scales all give about the same polynomial, so a smaller gain is not worth a trial. */
  private static final double LEAST_GAIN = 3e-3;

  /**
   * A setting, and how it did.
   *
   * @param penalty λ times the number of rows, which stays the same as the rows grow, like a prior
   * @param scores on each validation row, without its offsets
   */
  record Tuned(double sigma, double penalty, double loss, List<double[]> scores) {}

  private final Loops<A> loops;
  private final Task task;
  private final RadialTable kernel;
  private final List<Instance> fitted;
  private final List<Instance> validation;
  private final double[] priors;
  private final double length;
  private final double medianDistance;

  /** A triangle for the fitted rows, and below it a whole row for each validation row. */
  private final A[] distances;

  private final A[] values;
  private int penaltyStep;

  ExactTuner(
      MapSettings settings,
      Loops<A> loops,
      Task task,
      List<Instance> fitted,
      List<Instance> validation) {
    this.loops = loops;
    this.task = task;
    this.kernel = new RadialTable(settings);
    this.fitted = fitted.stream().map(new LeastSquaresTargets(task)).toList();
    this.validation = validation;
    this.priors = ScoreStack.priors(task, fitted);
    List<InputRow> rows =
        Stream.concat(fitted.stream(), validation.stream()).map(Instance::row).toList();
    Landmarks<A> landmarks = Landmarks.of(Instance.rows(fitted), loops);
    this.length = landmarks.length();
    this.medianDistance =
        SampleStatistics.medianDistance(rows.subList(0, Math.min(100, rows.size())));
    this.distances = trapezoid(rows.size());
    this.values = trapezoid(rows.size());
    Matrices.inRuns(
        rows.size(),
        (from, to) ->
            landmarks.squaredDistances(
                rows.subList(from, to), Arrays.copyOfRange(distances, from, to)));
  }

  private A[] trapezoid(int rows) {
    A[] matrix = loops.allocate(rows, 0);
    Arrays.setAll(matrix, r -> loops.allocate(Math.min(r + 1, fitted.size())));
    return matrix;
  }

  /** Either is NaN to choose it. */
  Tuned tune(double sigma, double penalty) {
    if (!Double.isNaN(sigma)) {
      return at(sigma, penalty);
    }
    Map<Integer, Tuned> tried = new HashMap<>();
    IntFunction<Tuned> at =
        octave ->
            tried.computeIfAbsent(
                octave, none -> at(medianDistance * Math.pow(2, octave - 0.5), penalty));
    double best = LineSearch.from(0, LEAST_GAIN, octave -> at.apply(octave).loss).position();
    Tuned below = at.apply((int) Math.floor(best));
    Tuned above = at.apply((int) Math.ceil(best));
    double share = best - Math.floor(best);
    Tuned nearer = share < 0.5 ? below : above;
    return new Tuned(
        below.sigma * Math.pow(2, share),
        Double.isNaN(penalty)
            ? below.penalty * Math.pow(above.penalty / below.penalty, share)
            : penalty,
        nearer.loss,
        nearer.scores);
  }

  private Tuned at(double sigma, double penalty) {
    Matrices.inRuns(
        values.length,
        (from, to) -> {
          for (int r = from; r < to; r++) {
            kernel.evaluate(
                loops, distances[r], sigma / length, values[r], loops.length(values[r]));
          }
        });
    if (!Double.isNaN(penalty)) {
      return solve(sigma, penalty);
    }
    Map<Integer, Tuned> tried = new HashMap<>();
    LineSearch.Minimum best =
        LineSearch.from(
            penaltyStep,
            LEAST_GAIN / 3,
            step -> {
              double candidate = FIRST_PENALTY * Math.pow(PENALTY_STEP, step);
              return candidate < LandmarkGram.leastShift(loops) || candidate > MOST_PENALTY
                  ? Double.POSITIVE_INFINITY
                  : tried.computeIfAbsent(step, none -> solve(sigma, candidate)).loss;
            });
    penaltyStep = (int) Math.round(best.position());
    Tuned nearest = Objects.requireNonNull(tried.get(penaltyStep));
    return new Tuned(
        sigma,
        FIRST_PENALTY * Math.pow(PENALTY_STEP, best.position()),
        nearest.loss,
        nearest.scores);
  }

  private Tuned solve(double sigma, double penalty) {
    int rows = fitted.size();
    double meanWeight = Instance.totalWeight(fitted) / rows;
    for (int r = 0; r < rows; r++) {
      loops.set(values[r], r, 1 + Math.min(1e12, penalty * meanWeight / fitted.get(r).weight()));
    }
    Products<A> products = new Products<>(loops, true);
    Cholesky<A> factor =
        Cholesky.of(products, Arrays.copyOf(values, rows), LandmarkGram.leastShift(loops) / 10);
    double[] intercepts = new double[task.outputs()];
    A[] weights = new ExactSolver<>(factor, loops, task, fitted).weights(rows, intercepts);
    List<double[]> scores =
        Stream.of(
                products.times(
                    View.of(values).from(rows, 0),
                    View.of(weights),
                    validation.size(),
                    weights.length,
                    rows))
            .map(
                row -> {
                  double[] own = intercepts.clone();
                  loops.addTo(row, 0, 1, own, 0, own.length);
                  return own;
                })
            .toList();
    double loss = ScoreStack.fit(task, validation, scores, List.of(), priors).loss();
    LOG.debug("On {} rows, sigma {} and penalty {} give the loss {}", rows, sigma, penalty, loss);
    return new Tuned(sigma, penalty, loss, scores);
  }
}
