package sparkfastfood.learn.wide;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.LandmarkGram;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.LineSearch;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Products;
import sparkfastfood.linalg.View;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;

/**
 * Chooses σ and the penalty on a few thousand rows. Each σ costs their {@link TuningGram}, and each
 * penalty one Cholesky factor of it.
 */
final class GramTuner {
  private static final Logger LOG = LoggerFactory.getLogger(GramTuner.class);
  private static final Loops<float[]> LOOPS = Simd.floats();
  private static final double PENALTY_STEP = 5;
  static final double FIRST_PENALTY = 0.1;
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

  private final Task task;
  private final TuningGram gram;
  private final List<Instance> fitted;
  private final List<Instance> validation;
  private final double[] priors;
  private final double medianDistance;
  private final float[][] values;
  private int penaltyStep;

  GramTuner(
      MapSettings settings,
      TuningGram.Factory gram,
      Task task,
      List<Instance> fitted,
      List<Instance> validation) {
    this.task = task;
    this.fitted = fitted.stream().map(new LeastSquaresTargets(task)).toList();
    this.validation = validation;
    this.priors = ScoreStack.priors(task, fitted);
    List<InputRow> rows =
        Stream.concat(fitted.stream(), validation.stream()).map(Instance::row).toList();
    this.gram = gram.of(settings, rows, fitted.size());
    this.medianDistance =
        SampleStatistics.medianDistance(rows.subList(0, Math.min(100, rows.size())));
    this.values = TuningGram.trapezoid(rows.size(), fitted.size());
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
    gram.write(sigma, values);
    double[] diagonal = IntStream.range(0, fitted.size()).mapToDouble(r -> values[r][r]).toArray();
    if (!Double.isNaN(penalty)) {
      return solve(sigma, diagonal, penalty);
    }
    Map<Integer, Tuned> tried = new HashMap<>();
    LineSearch.Minimum best =
        LineSearch.from(
            penaltyStep,
            LEAST_GAIN / 3,
            step -> {
              double candidate = FIRST_PENALTY * Math.pow(PENALTY_STEP, step);
              return candidate < LandmarkGram.leastShift(LOOPS) || candidate > MOST_PENALTY
                  ? Double.POSITIVE_INFINITY
                  : tried.computeIfAbsent(step, none -> solve(sigma, diagonal, candidate)).loss;
            });
    penaltyStep = (int) Math.round(best.position());
    Tuned nearest = Objects.requireNonNull(tried.get(penaltyStep));
    return new Tuned(
        sigma,
        FIRST_PENALTY * Math.pow(PENALTY_STEP, best.position()),
        nearest.loss,
        nearest.scores);
  }

  private Tuned solve(double sigma, double[] diagonal, double penalty) {
    int rows = fitted.size();
    double meanWeight = Instance.totalWeight(fitted) / rows;
    for (int r = 0; r < rows; r++) {
      LOOPS.set(
          values[r],
          r,
          diagonal[r] + Math.min(1e12, penalty * meanWeight / fitted.get(r).weight()));
    }
    Products<float[]> products = new Products<>(LOOPS, true);
    Cholesky<float[]> factor =
        Cholesky.of(products, Arrays.copyOf(values, rows), LandmarkGram.leastShift(LOOPS) / 10);
    double[] intercepts = new double[task.outputs()];
    float[][] weights = new ExactSolver<>(factor, LOOPS, task, fitted).weights(rows, intercepts);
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
                  LOOPS.addTo(row, 0, 1, own, 0, own.length);
                  return own;
                })
            .toList();
    double loss = ScoreStack.fit(task, validation, scores, List.of(), priors).loss();
    LOG.debug("On {} rows, sigma {} and penalty {} give the loss {}", rows, sigma, penalty, loss);
    return new Tuned(sigma, penalty, loss, scores);
  }
}
