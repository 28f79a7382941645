package sparkfastfood.learn.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.ValidationScores;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.model.Blend;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.model.LocalModels;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Fits local models to the residuals of a global kernel model. A few thousand random features
 * cannot hold what a million rows show, so trees split the rows into leaves of about a thousand,
 * and each leaf gets a ridge model of its own. The trees belong to {@link Member}s, which see the
 * rows through different metrics.
 *
 * <ol>
 *   <li>The driver grows the trees on its sample. If that is too small for the number of leaves, it
 *       grows only their tops, and tasks grow the rest ({@link SubtreeJob}).
 *   <li>A task for each member chooses its kernel and penalty on a few leaves ({@link TuningJob}).
 *   <li>One shuffle sends each row to its leaf in every tree, and tasks solve the leaves ({@link
 *       SolveJob}). Each leaf also predicts its validation rows, from a fit without them.
 *   <li>On those predictions the driver fits non-negative weights for the members ({@link
 *       Stacking}), and the {@link Blend} with the global model. It keeps the result if the loss
 *       falls.
 * </ol>
 *
 * <p>The third step bounds the time. With q features a leaf, it takes about q² multiply-adds for
 * each row and tree, and divides evenly among any number of cores. The driver receives only the
 * model.
 */
public final class LocalModelTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(LocalModelTrainer.class);

  /**
   * A quarter of the features cost a sixteenth of the time, so the rest must remove this share of
   * the loss that they leave. A few leaves measure that share only to about 0.01.
   */
  private static final double WORTH_FULL_WIDTH = 0.03;

  /**
   * The result of a fit.
   *
   * @param localModels null if they were not kept
   * @param scores the whole model's outputs on each validation row
   */
  public record LocalFit(@Nullable LocalModels localModels, List<double[]> scores) {}

  private final LocalModelSettings settings;
  private final TrainingData data;
  private final LeafWork.Shuffle shuffle;
  private final KernelMachine global;
  private final Task task;
  private final Holdout holdout;
  private final List<Instance> validationRows;
  private final int rowWidth;

  public LocalModelTrainer(
      LocalModelSettings settings,
      TrainingData data,
      LeafWork.Shuffle shuffle,
      KernelMachine global,
      Splits splits) {
    this.settings = settings;
    this.data = data;
    this.shuffle = shuffle;
    this.global = global;
    this.task = global.task();
    this.holdout = splits.holdout();
    this.validationRows = Split.pick(data.sample(), splits.main().validation());
    this.rowWidth = data.sample().get(0).row().width();
  }

  /** With one member, which has all the trees. */
  public LocalFit fit(double[][] withoutValidation) {
    return fit(
        withoutValidation,
        List.of(new Member(settings.firstInput(), rowWidth, settings.partitionings())));
  }

  /**
   * Tunes, fits and validates the local models.
   *
   * @param withoutValidation the global weights, fitted without the held-out rows
   */
  public LocalFit fit(double[][] withoutValidation, List<Member> members) {
    Phase.LOCAL_MODELS.start();
    LOG.info("Trying local models");
    ValidationScores before = globalScores(withoutValidation);
    List<InputRow> some = Instance.rows(data.sample(SampleStatistics.ROWS));
    List<LeafSpace> spaces =
        members.stream()
            .map(member -> LeafSpace.of(some, member.firstInput(), member.endInput()))
            .toList();
    List<Integer> memberOf =
        IntStream.range(0, members.size())
            .boxed()
            .flatMap(m -> Collections.nCopies(members.get(m).trees(), m).stream())
            .toList();
    List<LocalModelTuner.LeafKernel> untuned =
        spaces.stream()
            .map(
                space ->
                    new LocalModelTuner.LeafKernel(
                        LocalModelTuner.settings(
                            KernelType.MATERN, space.width(rowWidth), settings.width(), 1),
                        1,
                        1))
            .toList();
    TreeGrower.Forest forest =
        grow(memberOf.stream().map(spaces::get).toList(), draw(memberOf, untuned), List.of());
    if (forest.trees().isEmpty()) {
      return new LocalFit(null, before.scores());
    }
    Residuals residuals =
        Residuals.of(global, Matrices.flatten(withoutValidation), data, holdout, validationRows);
    List<LocalModelTuner.LeafKernel> kernels =
        tune(
            IntStream.range(0, members.size())
                .mapToObj(m -> forest.trees().get(memberOf.indexOf(m)))
                .toList(),
            untuned,
            residuals);
    boolean always = settings.use() == LocalModelSettings.Mode.ALWAYS;
    if (!always && kernels.stream().allMatch(LocalModelTuner.LeafKernel::isFutile)) {
      return new LocalFit(null, before.scores());
    }
    double[] ridges =
        memberOf.stream()
            .mapToDouble(m -> shared(kernels.get(m).ridge(), memberOf.size()))
            .toArray();
    SolvedLeaves solved = solve(forest, draw(memberOf, kernels), ridges, residuals);
    double[] shares = stack(solved, memberOf, before);
    List<double[]> locals = corrections(solved, shares);
    Blend blend = BlendTrainer.fit(before, locals);
    List<double[]> scores = blended(before, locals, blend);
    LOG.debug(
        "Local models change the validation loss from {} to {}, with the shares {} and the blend {}",
        PairedTest.total(before.losses()),
        PairedTest.total(before.with(scores).losses()),
        Arrays.toString(shares),
        Arrays.toString(blend.coefficients()));
    return always || before.stageWeight(scores) > 0
        ? new LocalFit(solved.pack(shares, blend), scores)
        : new LocalFit(null, before.scores());
  }

  /**
   * Fits these rows with the choices that a model holds: its metrics, leaf kernels, penalties,
   * stacking weights and blend. The trees stay too, unless the number of rows has changed much.
   *
   * @param withoutValidation the global weights, fitted without the held-out rows
   */
  public LocalFit refit(LocalModels saved, double[][] withoutValidation) {
    ValidationScores before = globalScores(withoutValidation);
    List<LocalModels.Layer> layers = saved.layers();
    List<FeatureMap<float[]>> maps = layers.stream().map(LocalModels.Layer::map).toList();
    TreeGrower.Forest forest =
        grow(
            layers.stream().map(saved::spaceOf).toList(),
            maps,
            layers.stream()
                .map(layer -> new LeafTree(saved.spaceOf(layer), layer.tree()))
                .toList());
    if (forest.trees().isEmpty()) {
      return new LocalFit(null, before.scores());
    }
    Residuals residuals =
        Residuals.of(global, Matrices.flatten(withoutValidation), data, holdout, validationRows);
    double[] ridges = layers.stream().mapToDouble(LocalModels.Layer::ridge).toArray();
    if (ridges[0] == 0) {
      // Formats 1 to 3 saved no penalty, and a penalty goes with its length scale: both are tuned.
      List<LocalModelTuner.LeafKernel> kernel =
          tune(
              forest.trees().subList(0, 1),
              List.of(new LocalModelTuner.LeafKernel(maps.get(0).settings(), 1, 1)),
              residuals);
      maps = draw(Collections.nCopies(layers.size(), 0), kernel);
      Arrays.fill(ridges, shared(kernel.get(0).ridge(), layers.size()));
    }
    SolvedLeaves solved = solve(forest, maps, ridges, residuals);
    double[] shares = layers.stream().mapToDouble(saved::shareOf).toArray();
    return new LocalFit(
        solved.pack(shares, saved.blend()),
        blended(before, corrections(solved, shares), saved.blend()));
  }

  private ValidationScores globalScores(double[][] weights) {
    return ValidationScores.of(
        task, validationRows, BatchScorer.scores(global.map(), weights, validationRows));
  }

  /** The local models' estimate of each validation row's residual. */
  private List<double[]> corrections(SolvedLeaves solved, double[] shares) {
    float[] sums = solved.predictions(shares);
    List<double[]> locals =
        Stream.generate(() -> new double[task.outputs()]).limit(validationRows.size()).toList();
    IntStream.range(0, locals.size())
        .forEach(
            r -> Simd.floats().widen(sums, r * task.outputs(), locals.get(r), 0, task.outputs()));
    return locals;
  }

  private static List<double[]> blended(
      ValidationScores before, List<double[]> locals, Blend blend) {
    List<double[]> scores = before.scores().stream().map(double[]::clone).toList();
    IntStream.range(0, scores.size()).forEach(r -> blend.apply(scores.get(r), locals.get(r)));
    return scores;
  }

  /** Several trees want less penalty than one, since their errors average out. */
  private static double shared(double ridge, int trees) {
    return ridge / Math.sqrt(trees);
  }

  private long seed(int use) {
    return SplitMix64.hash(global.map().settings().seed(), use);
  }

  /** A feature map for each tree, with its member's kernel and random numbers of its own. */
  private List<FeatureMap<float[]>> draw(
      List<Integer> memberOf, List<LocalModelTuner.LeafKernel> kernels) {
    return IntStream.range(0, memberOf.size())
        .mapToObj(t -> kernels.get(memberOf.get(t)).draw(seed(2 + t)))
        .toList();
  }

  private TreeGrower.Forest grow(
      List<LeafSpace> spaces, List<FeatureMap<float[]>> maps, List<LeafTree> earlier) {
    return new TreeGrower(settings, data, shuffle, global).grow(spaces, maps, earlier, seed(0));
  }

  private List<LocalModelTuner.LeafKernel> tune(
      List<LeafTree> trees, List<LocalModelTuner.LeafKernel> untuned, Residuals residuals) {
    List<LocalModelTuner.LeafKernel> wide = new ArrayList<>(untuned);
    List<LocalModelTuner.LeafKernel> narrow = new ArrayList<>(untuned);
    (data.sampleIsComplete() ? LeafWork.local(data.sample()) : shuffle)
        .run(
            new TuningJob(trees, untuned, residuals, data.distinctRows(), seed(1)),
            tuned -> {
              wide.set(tuned.member(), tuned.kernel());
              narrow.set(tuned.member(), tuned.narrow());
            });
    List<LocalModelTuner.LeafKernel> kernels = wideOrNarrow(wide, narrow);
    kernels.forEach(
        kernel ->
            LOG.debug(
                "Local models take {} features, kernel {}, sigma {} and penalty {}, and leave {} of the residual",
                kernel.settings().width(),
                kernel.settings().kernel(),
                kernel.settings().sigma(),
                kernel.ridge(),
                kernel.loss()));
    return kernels;
  }

  /** Each list has a kernel for every member, and the best member decides for all. */
  static List<LocalModelTuner.LeafKernel> wideOrNarrow(
      List<LocalModelTuner.LeafKernel> wide, List<LocalModelTuner.LeafKernel> narrow) {
    return leastLoss(wide) < (1 - WORTH_FULL_WIDTH) * leastLoss(narrow) ? wide : narrow;
  }

  private static double leastLoss(List<LocalModelTuner.LeafKernel> kernels) {
    return kernels.stream().mapToDouble(LocalModelTuner.LeafKernel::loss).min().orElseThrow();
  }

  private SolvedLeaves solve(
      TreeGrower.Forest forest,
      List<FeatureMap<float[]>> maps,
      double[] ridges,
      Residuals residuals) {
    SolveJob job = new SolveJob(forest.trees(), maps, ridges, residuals, forest.mostOutputs());
    Phase.LOCAL_MODELS.start();
    LOG.info("Fitting {} local models", job.keys());
    return new SolvedLeaves(job, shuffle);
  }

  /**
   * Each tree's share of the correction. They add up to 1, and a member's trees have equal shares.
   */
  private double[] stack(SolvedLeaves solved, List<Integer> memberOf, ValidationScores before) {
    int members = Collections.max(memberOf) + 1;
    double[] weights = new double[members];
    if (members > 1) {
      int outputs = task.outputs();
      float[] target = new float[validationRows.size() * outputs];
      float[] roots = new float[target.length];
      double[] labels = new double[outputs];
      for (int r = 0; r < validationRows.size(); r++) {
        double[] residuals = before.scores().get(r).clone();
        task.targets(before.labels()[r], labels);
        double root =
            Math.sqrt(
                task.loss().leave(residuals, labels)
                    * before.weights()[r]
                    * data.summary().rows()
                    / data.summary().weight());
        Simd.floats().narrow(residuals, 0, root, target, r * outputs, outputs);
        Arrays.fill(roots, r * outputs, (r + 1) * outputs, (float) root);
      }
      List<float[]> predictions =
          IntStream.range(0, members)
              .mapToObj(
                  m ->
                      solved.predictions(
                          memberOf.stream().mapToDouble(own -> own == m ? 1 : 0).toArray()))
              .toList();
      predictions.forEach(
          predicted -> Simd.floats().centreAndScale(predicted, 0, roots, roots.length));
      weights = Stacking.weights(predictions, target);
    }
    double[] byMember = weights;
    double[] shares = memberOf.stream().mapToDouble(m -> byMember[m]).toArray();
    if (!(PairedTest.total(shares) > 0)) {
      Arrays.fill(shares, 1);
    }
    return MathArrays.normalizeArray(shares, 1);
  }
}
