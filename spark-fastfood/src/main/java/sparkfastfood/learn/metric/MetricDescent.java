package sparkfastfood.learn.metric;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.local.NormalEquations;
import sparkfastfood.linalg.Cholesky;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.Simd;

/**
 * Learns a metric by stochastic gradient descent, with Adam. Each step draws a batch of rows and
 * fresh random features, and fits a ridge model on two thirds of the batch. The loss on the other
 * third is then differentiated with respect to the metric, through the fitted weights.
 */
final class MetricDescent {
  /** On batches of neighbours, the mixing matrix's learning rate as a share of the scales'. */
  private static final double LOCAL_MIXING_SHARE = 0.13;

  private static final double LEAST_RIDGE = 1e-3;

  /** Draws the rows of a step, given the metric so far. */
  interface BatchSampler {
    Split next(Metric metric);
  }

  /**
   * A batch's held-out squared error, and its derivatives.
   *
   * @param byEntry as {@link RandomWaves#gradient} gives it
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record BatchGradient(double loss, float[][] byEntry, double byRidge) {}

  /**
   * How to descend.
   *
   * @param rate the most that a scale's logarithm moves in a step
   * @param local whether each batch is a set of near neighbours. Each output then gets a scale of
   *     its own, and a metric without mixing is learned on Matérn features.
   */
  record Schedule(int steps, int features, double rate, boolean local) {}

  private final MetricRows rows;
  private final Targets targets;
  private final int[] groups;
  private final Random random;

  /** Inputs with the same group share a scale, and each has one of its own besides. */
  MetricDescent(MetricRows rows, Targets targets, int[] groups, Random random) {
    this.rows = rows;
    this.targets = targets;
    this.groups = groups;
    this.random = random;
  }

  /** Fits on the batch's rows before {@code cut}, and validates on the others. */
  static BatchGradient batchGradient(
      RandomWaves waves, int[] batch, int cut, Targets targets, double ridge) {
    Loops<float[]> loops = Simd.floats();
    float[][] features = RandomWaves.features(waves.angles(batch), targets.roots());
    NormalEquations equations =
        new NormalEquations(Metric.PRODUCTS, features.length, targets.values().length);
    equations.add(features, targets.values(), cut);
    Cholesky<float[]> factor = equations.factor(ridge);
    float[][] weights = equations.solve(factor);
    Targets left = targets.less(weights, features);
    float[][] adjoints = factor.solveSystem(left.moments(features, cut, batch.length));
    // With residuals e, weights β and adjoint u, the gradient in the features Z is
    // -2 (e uᵀ - Z u βᵀ) on the fitted rows, and -2 e βᵀ on the validation rows.
    int outputs = weights.length;
    float[][] zu =
        new Targets(new float[outputs][batch.length], targets.roots())
            .less(adjoints, features)
            .values();
    float[][] byRow = new float[2 * outputs][];
    float[][] byFeature = new float[2 * outputs][];
    double loss = 0;
    double byRidge = 0;
    for (int k = 0; k < outputs; k++) {
      float[] miss = left.values()[k];
      System.arraycopy(miss, cut, zu[k], cut, batch.length - cut);
      for (int r = cut; r < batch.length; r++) {
        loss += (double) miss[r] * miss[r];
      }
      Arrays.fill(miss, cut, batch.length, 0);
      byRow[2 * k] = zu[k];
      byFeature[2 * k] = weights[k];
      byRow[2 * k + 1] = miss;
      byFeature[2 * k + 1] = adjoints[k];
      byRidge += 2 * loops.dot(adjoints[k], 0, weights[k], features.length);
    }
    return new BatchGradient(
        loss, waves.gradient(batch, byAngle(features, byRow, byFeature)), byRidge);
  }

  /**
   * Turns the gradient in the features, -2 Σ byFeature byRowᵀ, into that in their angles.
   * Overwrites the features.
   */
  private static float[][] byAngle(float[][] features, float[][] byRow, float[][] byFeature) {
    int count = features.length / 2;
    int length = byRow[0].length;
    int share = 32;
    Cores.forEach(
        (count + share - 1) / share,
        length >= 1024,
        task -> {
          float[] byCosine = new float[length];
          float[] bySine = new float[length];
          for (int j = task * share; j < Math.min(count, (task + 1) * share); j++) {
            Arrays.fill(byCosine, 0);
            Arrays.fill(bySine, 0);
            for (int m = 0; m < byRow.length; m++) {
              Simd.floats().addScaled(byRow[m], -4 * Math.PI * byFeature[m][j], byCosine, length);
              Simd.floats()
                  .addScaled(byRow[m], -4 * Math.PI * byFeature[m][count + j], bySine, length);
            }
            Simd.floats().centreAndScale(features[j], 0, bySine, length);
            Simd.floats().centreAndScale(byCosine, 0, features[count + j], length);
            Simd.floats().addScaled(byCosine, -1, features[j], length);
          }
        });
    return Arrays.copyOf(features, count);
  }

  Metric descend(Metric start, Schedule plan, BatchSampler batches) {
    int inputs = groups.length;
    float[][] startMixer = start.mixer();
    int outputs = startMixer == null ? 0 : start.outputs();
    double rate = plan.rate;
    Adam all = new Adam(1, plan.local ? rate / 2 : 0);
    Adam ofGroup = new Adam(Arrays.stream(groups).max().orElse(0) + 1, rate);
    Adam ofInput = new Adam(inputs, rate / 2);
    Adam ofOutput = new Adam(outputs, plan.local ? rate : 0);
    Adam mixing =
        new Adam(
            inputs * outputs,
            (plan.local ? LOCAL_MIXING_SHARE : 1) * rate / Math.sqrt(Math.max(1, outputs)));
    Adam penalty = new Adam(1, rate);
    double typicalLoss =
        plan.local ? PairedTest.total(targets.losses()) / targets.roots().length : 0;
    for (int step = 1; ; step++) {
      double[] scales = new double[inputs];
      Arrays.setAll(
          scales,
          i ->
              start.scales()[i]
                  * StrictMath.exp(all.values[0] + ofGroup.values[groups[i]] + ofInput.values[i]));
      double[] stretches = Arrays.stream(ofOutput.values).map(StrictMath::exp).toArray();
      float[][] mixer = startMixer == null ? null : new float[inputs][outputs];
      for (int i = 0; startMixer != null && mixer != null && i < inputs; i++) {
        for (int o = 0; o < outputs; o++) {
          mixer[i][o] =
              (float) ((startMixer[i][o] + mixing.values[i * outputs + o]) * stretches[o]);
        }
      }
      Metric metric = new Metric(scales, mixer);
      if (step > plan.steps || Cores.isOutOfTime("the metric's search")) {
        return metric;
      }
      Split split = batches.next(metric);
      if (!split.isUsable()) {
        continue;
      }
      int[] batch = split.both();
      double ridge = (plan.local ? 0.5 : 0.1) * StrictMath.exp(penalty.values[0]);
      BatchGradient batchGradient =
          batchGradient(
              new RandomWaves(
                  rows, metric, plan.features, plan.local && startMixer == null, random),
              batch,
              split.fitted().length,
              targets.select(batch),
              ridge + LEAST_RIDGE);
      // The descent is on the loss's logarithm, which has no units.
      double unit = 1 / (batchGradient.loss + typicalLoss * split.validation().length);
      if (!Double.isFinite(unit) || unit == 0) {
        continue;
      }
      for (int i = 0; i < inputs; i++) {
        double byScale = mixer == null ? unit * scales[i] * batchGradient.byEntry[0][i] : 0;
        for (int o = 0; mixer != null && o < outputs; o++) {
          double byMixer = unit * scales[i] * batchGradient.byEntry[i][o];
          mixing.gradient[i * outputs + o] = byMixer * stretches[o];
          ofOutput.gradient[o] += byMixer * mixer[i][o];
          byScale += byMixer * mixer[i][o];
        }
        ofInput.gradient[i] = byScale;
        ofGroup.gradient[groups[i]] += byScale;
        all.gradient[0] += byScale;
      }
      penalty.gradient[0] = unit * batchGradient.byRidge * ridge;
      for (Adam adam : List.of(all, ofGroup, ofInput, ofOutput, mixing, penalty)) {
        adam.step(
            step,
            Math.min(1, 2 * (1 - step / (plan.steps + 1.0))),
            (plan.local ? 1e-4 : 1e-3) / Math.min(inputs, 1000));
      }
    }
  }

  /** A group of parameters with one learning rate. They start at 0. */
  private static final class Adam {
    private static final double MEAN_MEMORY = 0.8;
    private static final double SQUARE_MEMORY = 0.95;

    final double[] values;
    final double[] gradient;
    private final double[] means;
    private final double[] squares;
    private final double rate;

    Adam(int count, double rate) {
      this.values = new double[count];
      this.gradient = new double[count];
      this.means = new double[count];
      this.squares = new double[count];
      this.rate = rate;
    }

    /** Takes a step and clears the gradient. */
    void step(int step, double pace, double epsilon) {
      double length = pace * rate / (1 - StrictMath.pow(MEAN_MEMORY, step));
      double unbias = 1 / (1 - StrictMath.pow(SQUARE_MEMORY, step));
      for (int i = 0; i < values.length; i++) {
        means[i] += (1 - MEAN_MEMORY) * (gradient[i] - means[i]);
        squares[i] += (1 - SQUARE_MEMORY) * (gradient[i] * gradient[i] - squares[i]);
        values[i] -= length * means[i] / (Math.sqrt(squares[i] * unbias) + epsilon);
        gradient[i] = 0;
      }
    }
  }
}
