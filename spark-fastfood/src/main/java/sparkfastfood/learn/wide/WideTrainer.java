package sparkfastfood.learn.wide;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.Deadline;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.Loss;
import sparkfastfood.model.StackWeights;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Fits wide vectors, where a few thousand random features would be mostly noise.
 *
 * <ol>
 *   <li>The driver tunes σ and λ on a few thousand rows, and tunes a linear model on the same rows.
 *   <li>If all the rows fit on the driver, each is a landmark and one Cholesky factor gives the
 *       exact kernel's weights. That factor, n³/3 operations, bounds the time. Otherwise executors
 *       make passes with fewer landmarks, or with Fastfood's features and their exact low terms.
 *       The products of rows with landmarks then bound it.
 *   <li>If the linear model adds to the kernel, it is fitted on all the rows too.
 *   <li>The two are stacked on validation rows that neither has seen.
 * </ol>
 */
public final class WideTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(WideTrainer.class);

  /** The linear model must remove this share of the loss to be used. */
  private static final double LEAST_GAIN = 0.01;

  /**
   * The model, and what validation saw of it.
   *
   * @param scores the outputs on each validation row, from a fit without those rows
   * @param withoutValidation that fit's kernel weights
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record WideFit(
      KernelMachine machine, List<double[]> scores, double[][] withoutValidation) {}

  private final WideSettings settings;
  private final TrainingData data;
  private final Task task;
  private final Splits splits;
  private final List<Instance> validation;
  private final double[] priors;
  private final WideTuner tuner;
  private final LinearFits linear;

  public WideTrainer(WideSettings settings, TrainingData data, Task task, Splits splits) {
    this.settings = settings;
    this.data = data;
    this.task = task;
    this.splits = splits;
    this.validation = Split.pick(data.sample(), splits.main().validation());
    this.priors = ScoreStack.priors(task, data.sample());
    this.tuner = new WideTuner(settings, data, task, splits);
    this.linear = new LinearFits(data, task, splits.holdout(), tuner);
  }

  /** The smallest of maps, for a model or a pass that has no use for one. */
  static FeatureMap<?> emptyMap(int inputWidth) {
    return FeatureMap.ofLandmarks(
        new MapSettings(
                KernelType.RBF,
                Map.of(),
                ProjectionType.HASHED,
                Precision.FLOAT,
                inputWidth,
                1,
                0,
                null)
            .withSigma(1),
        List.of(new InputRow(inputWidth, new int[0], new double[0])));
  }

  /** A linear model would be in the way of local models, which learn what the kernel leaves. */
  public WideFit fit(boolean allowsLinear) {
    MapSettings given = settings.kernel().settings();
    Task solved = settings.usesOwnLoss(task) ? task : task.withLoss(Loss.SQUARED);
    double curvature = solved.loss().typicalCurvature();
    OptionalDouble ridge = settings.kernel().ridge();
    int landmarks = settings.landmarks(data, task);
    GramTuner.Tuned tuned =
        Deadline.within(
            0.25,
            () ->
                tuner.tune(landmarks, ridge.orElse(Double.NaN) * data.distinctRows() / curvature));
    double guess = tuned.penalty() * curvature;
    BasisTrainer trainer =
        new BasisTrainer(
            settings,
            given.withSigma(tuned.sigma()),
            solved.equals(task) ? data : data.mapped(new LeastSquaresTargets(task)),
            solved,
            splits.holdout());
    double penalty =
        ridge.isPresent() || solved.loss() == Loss.SQUARED || tuner.validation().isEmpty()
            ? guess
            : trainer.penalty(guess, tuner.fitted(), tuner.validation());
    // A λ that the user gave defines the objective, so its minimum is left as it is.
    boolean stacks = ridge.isEmpty() && !validation.isEmpty() && !tuner.validation().isEmpty();

    BasisFit kernel =
        trainer.fit(
            landmarks,
            ridge.orElse(penalty / data.distinctRows()),
            fit ->
                validation.isEmpty()
                    ? Double.NaN
                    : ScoreStack.fit(task, validation, fit.scores(validation), List.of(), priors)
                        .loss());
    List<double[]> scores = kernel.scores(validation);
    ScoreStack stacking =
        stacks
            ? ScoreStack.fit(task, validation, scores, List.of(), priors)
            : ScoreStack.KERNEL_ALONE;
    if (allowsLinear
        && stacks
        && !Cores.isOutOfTime("the stacking")
        && (landmarks < data.distinctRows() || linearGains(tuned))) {
      ScoreStack both = ScoreStack.fit(task, validation, scores, linear.scores(validation), priors);
      stacking =
          both.linear() > 0 && both.loss() < (1 - LEAST_GAIN) * stacking.loss() ? both : stacking;
    }
    LOG.debug("Validation chose {}", stacking);
    return stack(kernel, scores, stacking, solved.equals(task));
  }

  /** New weights from these rows, with every choice of a model that this class has fitted. */
  public WideFit refit(KernelMachine saved) {
    StackWeights stack = Objects.requireNonNull(saved.stack());
    if (stack.linear() != 0) {
      linear.keepPenalty(stack.linearPenalty());
    }
    if (stack.kernel() == 0) {
      return fitLinear();
    }
    Task solved = stack.ownLoss() ? task : task.withLoss(Loss.SQUARED);
    MapSettings map = saved.map().settings();
    BasisTrainer trainer =
        new BasisTrainer(
            settings,
            map,
            solved.equals(task) ? data : data.mapped(new LeastSquaresTargets(task)),
            solved,
            splits.holdout());
    double ridge = settings.kernel().ridge().orElse(stack.penalty() / data.distinctRows());
    WideSettings sizing =
        new WideSettings(
            settings.kernel(),
            Basis.LANDMARKS,
            settings.width(),
            stack.ownLoss(),
            settings.keepsTolerance(),
            settings.maxBytes());
    BasisFit kernel =
        saved.map().hasLandmarks()
            ? trainer.fit(sizing.landmarks(data, task), ridge, fit -> Double.NaN)
            : trainer.random(map, ridge);
    return stack(
        kernel,
        kernel.scores(validation),
        new ScoreStack(stack.offsets(), stack.kernel(), stack.linear(), stack.prior(), Double.NaN),
        stack.ownLoss());
  }

  /** The linear model alone. */
  public WideFit fitLinear() {
    FeatureMap<?> map = emptyMap(data.sample().get(0).row().width());
    double[][] zeros = new double[task.outputs()][map.width() + 1];
    return stack(
        new BasisFit(map, zeros, zeros, 0, new Convergence(0, new double[] {0}, true)),
        Collections.nCopies(validation.size(), new double[0]),
        new ScoreStack(1, 0, 1, 0, Double.NaN),
        true);
  }

  /** More rows favour the exact kernel, so what adds nothing to it here would add nothing later. */
  private boolean linearGains(GramTuner.Tuned kernel) {
    ScoreStack both =
        ScoreStack.fit(task, tuner.validation(), kernel.scores(), linear.tuningScores(), priors);
    return both.linear() > 0 && both.loss() < (1 - LEAST_GAIN) * kernel.loss();
  }

  private WideFit stack(
      BasisFit kernel, List<double[]> kernelScores, ScoreStack stacking, boolean ownLoss) {
    double[] none = {};
    int outputs = task.outputs();
    boolean hasLinear = stacking.linear() != 0;
    List<double[]> linearScores =
        hasLinear ? linear.scores(validation) : Collections.nCopies(validation.size(), none);
    double[] intercepts =
        stacking.scores(outputs, none, none, hasLinear ? linear.intercepts() : none, priors);
    int[] classes = task.classes();
    KernelMachine machine =
        new KernelMachine(
            kernel.map(),
            task,
            Matrices.flatten(weighted(kernel.point(), stacking.kernel(), intercepts)),
            kernel.ridge(),
            kernel.convergence(),
            classes.length == 0 ? 0 : classes[classes.length - 1] + 1,
            null,
            null,
            none,
            hasLinear ? linear.term().times(stacking.linear()) : null,
            new StackWeights(
                stacking.offsets(),
                stacking.kernel(),
                stacking.linear(),
                stacking.prior(),
                ownLoss,
                kernel.ridge() * data.distinctRows(),
                hasLinear ? linear.penalty() : 0));
    return new WideFit(
        machine,
        IntStream.range(0, validation.size())
            .mapToObj(
                r ->
                    stacking.scores(
                        outputs,
                        validation.get(r).offsets(),
                        kernelScores.get(r),
                        linearScores.get(r),
                        priors))
            .toList(),
        weighted(kernel.withoutValidation(), stacking.kernel(), intercepts));
  }

  private static double[][] weighted(double[][] point, double factor, double[] intercepts) {
    double[][] weighted =
        Stream.of(point).map(row -> MathArrays.scale(factor, row)).toArray(double[][]::new);
    for (int k = 0; k < weighted.length; k++) {
      weighted[k][weighted[k].length - 1] += intercepts[k];
    }
    return weighted;
  }
}
