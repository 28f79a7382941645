package sparkfastfood.learn.wide;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.Deadline;
import sparkfastfood.learn.holdout.Phase;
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
import sparkfastfood.numeric.SampleStatistics;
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

  /** Of these, a third validate. */
  private static final int TUNING_ROWS = 4608;

  private static final int SCALING_ROWS = 1536;

  /** With fewer rows, validation would choose at random. */
  private static final int LEAST_ROWS = 20;

  /**
   * More rows and features than tuning saw resolve more detail. As in Scott's rule, σ falls with
   * this power of their number, which suits data of about eight intrinsic dimensions.
   */
  private static final double SIGMA_POWER = -1.0 / 12;

  private static final int LINEAR_ITERATIONS = 60;

  /** Scaling, and the linear model, must each remove this share of the loss to be used. */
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
  private final List<Instance> tuningFitted;
  private final List<Instance> tuningValidation;
  private final double[] priors;
  private @Nullable LinearTrainer linear;
  private LinearTrainer.@Nullable LinearSolution tunedLinear;
  private LinearTrainer.@Nullable LinearSolution partialLinear;
  private LinearTrainer.@Nullable LinearSolution wholeLinear;

  public WideTrainer(WideSettings settings, TrainingData data, Task task, Splits splits) {
    this.settings = settings;
    this.data = data;
    this.task = task;
    this.splits = splits;
    this.validation = Split.pick(data.sample(), splits.main().validation());
    Split tuning = splits.draw(TUNING_ROWS, new Random(settings.kernel().settings().seed()));
    boolean tunes = tuning.isUsable() && data.sample().size() >= LEAST_ROWS;
    this.tuningFitted = tunes ? Split.pick(data.sample(), tuning.fitted()) : data.sample();
    this.tuningValidation = tunes ? Split.pick(data.sample(), tuning.validation()) : List.of();
    this.priors = ScoreStack.priors(task, data.sample());
  }

  /** The scales under which the exact kernel does best. A later one must be clearly better. */
  public static double[] bestScales(
      List<double[]> candidates,
      MapSettings kernel,
      List<Instance> sample,
      Task task,
      Splits splits) {
    Split split = splits.draw(SCALING_ROWS, new Random(kernel.seed()));
    double[] best = candidates.get(0);
    if (candidates.size() == 1 || !split.isUsable() || sample.size() < LEAST_ROWS) {
      return best;
    }
    double least = Double.POSITIVE_INFINITY;
    for (double[] scales : candidates) {
      Function<int[], List<Instance>> scaled =
          rows ->
              Split.pick(sample, rows).stream()
                  .map(row -> row.with(row.row().scaled(scales)))
                  .toList();
      double loss =
          new GramTuner(
                  kernel,
                  true,
                  task,
                  scaled.apply(split.fitted()),
                  scaled.apply(split.validation()))
              .tune(Double.NaN, Double.NaN)
              .loss();
      if (loss < (1 - LEAST_GAIN) * least) {
        best = scales;
        least = loss;
      }
    }
    return best;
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
                tune(given, landmarks, ridge.orElse(Double.NaN) * data.distinctRows() / curvature));
    double resolved =
        landmarks > 0 ? landmarks : Math.min(settings.features(data, task), data.distinctRows());
    double shortening =
        given.lacksSigma() ? Math.pow(Math.max(1, resolved / tuningFitted.size()), SIGMA_POWER) : 1;
    double guess = tuned.penalty() * curvature;
    BasisTrainer trainer =
        new BasisTrainer(
            settings,
            given.withSigma(tuned.sigma() * shortening),
            solved.equals(task) ? data : data.mapped(new LeastSquaresTargets(task)),
            solved,
            splits.holdout());
    double penalty =
        ridge.isPresent() || solved.loss() == Loss.SQUARED || tuningValidation.isEmpty()
            ? guess
            : trainer.penalty(guess, tuningFitted, tuningValidation);
    // A λ that the user gave defines the objective, so its minimum is left as it is.
    boolean stacks = ridge.isEmpty() && !validation.isEmpty() && !tuningValidation.isEmpty();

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
      ScoreStack both = ScoreStack.fit(task, validation, scores, linearScores(), priors);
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
      tunedLinear = linear().start(stack.linearPenalty());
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

  private GramTuner.Tuned tune(MapSettings given, int landmarks, double penalty) {
    if (tuningValidation.isEmpty() || (!given.lacksSigma() && !Double.isNaN(penalty))) {
      return new GramTuner.Tuned(
          given.lacksSigma()
              ? SampleStatistics.medianDistance(Instance.rows(data.sample()))
              : given.sigma(),
          0.1,
          Double.NaN,
          List.of());
    }
    Phase.TUNING.start();
    LOG.info("Tuning on a sample of {} rows", tuningFitted.size() + tuningValidation.size());
    MapSettings tuned = landmarks > 0 ? given : settings.randomMap(given, data, tuningFeatures());
    return new GramTuner(tuned, landmarks > 0, task, tuningFitted, tuningValidation)
        .tune(given.sigma(), penalty);
  }

  /**
   * Random features' noise calls for a longer σ and more penalty than the exact kernel's, most of
   * all where they are about as many as the rows. So tuning keeps their ratio to the rows, within
   * limits.
   */
  private int tuningFeatures() {
    int features = settings.features(data, task);
    double perRow = Math.max(1, Math.min(2, features / data.distinctRows()));
    return Math.min(features, 2 * (int) (perRow * tuningFitted.size() / 2));
  }

  private LinearTrainer linear() {
    linear = linear != null ? linear : new LinearTrainer(task, Instance.rows(data.sample()));
    return linear;
  }

  private LinearTrainer.LinearSolution tunedLinear() {
    tunedLinear =
        tunedLinear != null
            ? tunedLinear
            : linear()
                .tune(
                    tuningFitted,
                    tuningValidation.isEmpty() ? tuningFitted : tuningValidation,
                    priors);
    return tunedLinear;
  }

  /** More rows favour the exact kernel, so what adds nothing to it here would add nothing later. */
  private boolean linearGains(GramTuner.Tuned kernel) {
    ScoreStack both =
        ScoreStack.fit(
            task,
            tuningValidation,
            kernel.scores(),
            linear().scores(tunedLinear(), tuningValidation),
            priors);
    return both.linear() > 0 && both.loss() < (1 - LEAST_GAIN) * kernel.loss();
  }

  private LinearTrainer.LinearSolution partialLinear() {
    partialLinear =
        partialLinear != null
            ? partialLinear
            : linear()
                .fit(
                    splits.holdout().withoutValidation(data.rows()),
                    data.summary().weight(),
                    data.distinctRows(),
                    tunedLinear(),
                    LINEAR_ITERATIONS);
    return partialLinear;
  }

  private List<double[]> linearScores() {
    return linear().scores(partialLinear(), validation);
  }

  private LinearTrainer.LinearSolution wholeLinear() {
    wholeLinear =
        wholeLinear != null
            ? wholeLinear
            : linear()
                .fit(
                    data.rows(),
                    data.summary().weight(),
                    data.distinctRows(),
                    partialLinear(),
                    LINEAR_ITERATIONS / 2);
    return wholeLinear;
  }

  private WideFit stack(
      BasisFit kernel, List<double[]> kernelScores, ScoreStack stacking, boolean ownLoss) {
    double[] none = {};
    int outputs = task.outputs();
    boolean hasLinear = stacking.linear() != 0;
    List<double[]> linearScores =
        hasLinear ? linearScores() : Collections.nCopies(validation.size(), none);
    double[] intercepts =
        stacking.scores(
            outputs, none, none, hasLinear ? linear().intercepts(wholeLinear()) : none, priors);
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
            hasLinear ? linear().term(wholeLinear()).times(stacking.linear()) : null,
            new StackWeights(
                stacking.offsets(),
                stacking.kernel(),
                stacking.linear(),
                stacking.prior(),
                ownLoss,
                kernel.ridge() * data.distinctRows(),
                hasLinear ? wholeLinear().penalty() : 0));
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
