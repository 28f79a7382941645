package sparkfastfood.learn.wide;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Landmarks;
import sparkfastfood.learn.holdout.DriverMemory;
import sparkfastfood.learn.holdout.LineSearch;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.LinearTerm;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingRows;

/**
 * Fits a linear model under the task's own loss by L-BFGS: ridge or logistic regression. It runs
 * beside the kernel, so that the stacked model is never behind it. Each iteration is one pass.
 */
final class LinearTrainer {
  private static final double PENALTY_STEP = 8;
  private static final double FIRST_PENALTY = 0.05;
  private static final int TUNING_ITERATIONS = 25;

  /** Sparse rows have weights only for their commonest inputs, up to this many weights in all. */
  private static final int MAX_SPARSE_WEIGHTS = 1 << 21;

  /** A fit holds about this many vectors of doubles of the weights' length. */
  private static final int VECTORS = Lbfgs.MEMORY + 14;

  /**
   * A fit in the scaled inputs, laid out as {@link LinearPass} takes it.
   *
   * @param penalty λ times the number of rows
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record LinearSolution(double[] point, double penalty) {}

  private final Task task;
  private final FeatureMap<?> unusedMap;
  private final int[] inputs;
  private final double[] centre;
  private final double scale;
  private final int length;

  LinearTrainer(Task task, List<InputRow> sample) {
    boolean sparse = Landmarks.areSparse(sample);
    int width = sample.get(0).width();
    this.task = task;
    this.unusedMap = WideTrainer.emptyMap(1);
    this.inputs = sparse ? commonest(sample, MAX_SPARSE_WEIGHTS / task.outputs()) : new int[0];
    this.centre =
        sparse
            ? new double[0]
            : task.fitIntercept() ? SampleStatistics.mean(sample) : new double[width];
    this.scale =
        sparse || !task.fitIntercept()
            ? 1 / SampleStatistics.typicalNorm(sample)
            : Math.sqrt(2)
                / SampleStatistics.medianDistance(sample.subList(0, Math.min(50, sample.size())));
    long weights = (1L + (sparse ? inputs.length : width)) * task.outputs();
    DriverMemory.require(VECTORS * weights * Double.BYTES, "the number of classes");
    this.length = Math.toIntExact(weights);
  }

  /** Never empty, which would stand for all the inputs. */
  private static int[] commonest(List<InputRow> sample, int most) {
    int[] all =
        sample.stream()
            .flatMapToInt(
                row ->
                    IntStream.range(0, row.values().length)
                        .filter(k -> row.values()[k] != 0)
                        .map(row::index))
            .sorted()
            .toArray();
    LongStream.Builder byCount = LongStream.builder();
    for (int from = 0, to = 0; from < all.length; from = to) {
      while (to < all.length && all[to] == all[from]) {
        to++;
      }
      byCount.add((long) (from - to) << Integer.SIZE | all[from]);
    }
    return all.length == 0
        ? new int[1]
        : byCount.build().sorted().limit(most).mapToInt(packed -> (int) packed).sorted().toArray();
  }

  LinearSolution start(double penalty) {
    return new LinearSolution(new double[length], penalty);
  }

  /** Walks over the penalties, each fit starting from the nearest before it. */
  LinearSolution tune(List<Instance> fitted, List<Instance> validation, double[] priors) {
    TreeMap<Integer, LinearSolution> tried = new TreeMap<>();
    double best =
        LineSearch.from(
                0,
                5e-3,
                step -> {
                  if (Math.abs(step) > 4) {
                    return Double.POSITIVE_INFINITY;
                  }
                  LinearSolution near = tried.getOrDefault(step + 1, tried.get(step - 1));
                  LinearSolution fit =
                      fit(
                          TrainingRows.of(fitted),
                          Instance.totalWeight(fitted),
                          fitted.size(),
                          new LinearSolution(
                              near == null ? new double[length] : near.point,
                              FIRST_PENALTY * Math.pow(PENALTY_STEP, step)),
                          TUNING_ITERATIONS);
                  tried.put(step, fit);
                  return ScoreStack.fit(
                          task, validation, List.of(), scores(fit, validation), priors)
                      .loss();
                })
            .position();
    return new LinearSolution(
        Objects.requireNonNull(tried.get((int) Math.round(best))).point,
        FIRST_PENALTY * Math.pow(PENALTY_STEP, best));
  }

  LinearSolution fit(
      TrainingRows rows, double totalWeight, double count, LinearSolution start, int iterations) {
    LinearPass pass = new LinearPass(task, inputs, centre, scale, 1 / totalWeight);
    double ridge = start.penalty / count;
    int penalised = length - task.outputs();
    double[] point =
        Lbfgs.minimise(
            (at, gradient) -> {
              double[] sums = rows.sum(unusedMap, pass, at);
              System.arraycopy(sums, 0, gradient, 0, length);
              Simd.doubles().addScaled(at, ridge, gradient, penalised);
              return sums[length] + ridge / 2 * Simd.doubles().dot(at, 0, at, penalised);
            },
            start.point,
            iterations,
            5e-4);
    return new LinearSolution(point, start.penalty);
  }

  /** The weights in the rows' own units. */
  LinearTerm term(LinearSolution fit) {
    return new LinearTerm(inputs, Arrays.copyOf(fit.point, length - task.outputs())).times(scale);
  }

  /** The intercepts that go with {@link #term}. */
  double[] intercepts(LinearSolution fit) {
    double[] intercepts = Arrays.copyOfRange(fit.point, length - task.outputs(), length);
    term(fit).addTo(InputRow.dense(MathArrays.scale(-1, centre)), intercepts);
    return intercepts;
  }

  /** Each row's outputs, without its offsets. */
  List<double[]> scores(LinearSolution fit, List<Instance> rows) {
    LinearTerm term = term(fit);
    double[] intercepts = intercepts(fit);
    return Cores.each(
        rows,
        row -> {
          double[] scores = intercepts.clone();
          term.addTo(row.row(), scores);
          return scores;
        });
  }
}
