package sparkfastfood.learn.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.learn.holdout.DriverMemory;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.ValidationScores;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.model.Blend;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.model.LocalModels;
import sparkfastfood.model.Partitioning;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/** Fits cells to what a global model leaves, and judges them on rows that neither has seen. */
public final class LocalModelTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(LocalModelTrainer.class);

  /** The rows of the cells that are tuned on, in all and in each. */
  private static final int TUNING_ROWS = 6000;

  private static final int MAX_LEAF_ROWS = 1280;

  /** The sample must give a cell this many rows, or its size would be left to chance. */
  private static final int SAMPLED_ROWS_PER_LEAF = 8;

  /** Several partitionings want less penalty than one, since their errors average out. */
  private static final double SHARED_RIDGE_POWER = -0.5;

  /** The bytes of a saved model that are not arrays. */
  private static final int OVERHEAD = 1 << 14;

  /**
   * What the fit of the cells leaves.
   *
   * @param leaves null if they were not kept
   * @param scores the model's outputs on each judge
   */
  public record LocalFit(
      @Nullable LocalModels localModels,
      List<double[]> scores,
      LocalModelTuner.LeafKernel choice) {}

  private final LocalModelSettings settings;
  private final TrainingData data;
  private final LeafWork.Shuffle shuffle;
  private final KernelMachine global;
  private final Task task;
  private final Holdout holdout;
  private final List<Instance> validationRows;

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
  }

  /**
   * Tunes, fits and judges the cells.
   *
   * @param withoutValidation the global weights, fitted without the rows that sit out
   */
  public LocalFit fit(double[][] withoutValidation) {
    Phase.LOCAL_MODELS.start();
    LOG.info("Trying cells");
    ValidationScores before =
        ValidationScores.of(
            task,
            validationRows,
            BatchScorer.scores(global.map(), withoutValidation, validationRows));
    LeafSpace space =
        LeafSpace.of(Instance.rows(data.sample(SampleStatistics.ROWS)), settings.firstInput());
    LocalModelTuner.LeafKernel choice =
        new LocalModelTuner.LeafKernel(
            LocalModelTuner.settings(
                KernelType.MATERN,
                space.place(data.sample().get(0).row()).width(),
                settings.width(),
                1),
            1,
            1);
    List<Partitioning> trees = partition(space, choice);
    Residuals residuals = residuals(Matrices.flatten(withoutValidation));
    choice =
        trees.isEmpty()
            ? choice
            : tune(new LeafWork(space, layers(trees.subList(0, 1), choice), residuals, 1), choice);
    boolean always = settings.use() == LocalModelSettings.Mode.ALWAYS;
    if (trees.isEmpty() || (!always && !(choice.loss() < LocalModelTuner.FUTILE))) {
      return new LocalFit(null, before.scores(), choice);
    }
    List<LocalModels.Layer> layers = layers(trees, choice);
    List<double[]> locals =
        Stream.generate(() -> new double[task.outputs()]).limit(validationRows.size()).toList();
    List<float[]> weights = solve(space, layers, residuals, choice, locals);
    Blend blend = BlendTrainer.fit(before, locals);
    List<double[]> scores = before.scores().stream().map(double[]::clone).toList();
    IntStream.range(0, scores.size()).forEach(r -> blend.apply(scores.get(r), locals.get(r)));
    LOG.debug(
        "Cells change the held-out loss from {} to {}, with the blend {}",
        PairedTest.total(before.losses()),
        PairedTest.total(before.with(scores).losses()),
        Arrays.toString(blend.coefficients()));
    return always || before.stageWeight(scores) > 0
        ? new LocalFit(new LocalModels(space, layers, weights, blend), scores, choice)
        : new LocalFit(null, before.scores(), choice);
  }

  /** Fits these rows with the choices of an earlier fit. Null if there is no room for any cells. */
  public @Nullable LocalModels refit(LocalModels earlier, LocalModelTuner.LeafKernel choice) {
    List<LocalModels.Layer> layers = layers(partition(earlier.space(), choice), choice);
    return layers.isEmpty()
        ? null
        : new LocalModels(
            earlier.space(),
            layers,
            solve(earlier.space(), layers, residuals(global.weights()), choice, List.of()),
            earlier.blend());
  }

  private Residuals residuals(double[] withoutValidation) {
    // The penalty is measured against a typical row's weight, which a few heavy rows must not
    // raise.
    double median =
        new Percentile()
            .evaluate(data.sample().stream().mapToDouble(Instance::weight).toArray(), 50);
    return new Residuals(
        global.map(),
        task,
        ArrayUtils.addAll(global.weights(), withoutValidation),
        Math.min(data.summary().weight() / data.distinctRows(), median),
        holdout,
        validationRows.stream().mapToLong(row -> row.origin().key()).toArray());
  }

  /** None if not even one cell for each partitioning is within the cap. */
  private List<Partitioning> partition(LeafSpace space, LocalModelTuner.LeafKernel like) {
    int inputWidth = like.settings().inputWidth();
    long fixed =
        global.bytes()
            + (long) Double.BYTES * space.centre().length
            + settings.partitionings() * like.draw(1).bytes()
            + OVERHEAD;
    long bytesOfLeaf =
        Float.BYTES * ((long) task.outputs() * settings.width() + inputWidth)
            + Double.BYTES
            + 2 * Integer.BYTES;
    long affordable =
        Math.min(
            (settings.maxBytes() - fixed) / settings.partitionings() / bytesOfLeaf,
            Integer.MAX_VALUE / 8 / inputWidth);
    if (affordable < 1) {
      if (settings.use() == LocalModelSettings.Mode.ALWAYS) {
        throw new ParamException(
            "Param maxModelBytes is %d, but one cell in each partitioning needs %d. Raise it, or lower numPartitionings."
                .formatted(settings.maxBytes(), fixed + settings.partitionings() * bytesOfLeaf),
            "maxModelBytes",
            "numPartitionings");
      }
      return List.of();
    }
    List<InputRow> sample = Cores.each(data.sample(), instance -> space.place(instance.row()));
    int leaves =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.ceil(data.distinctRows() / settings.leafSize()),
                    (double) Math.min(affordable, sample.size() / SAMPLED_ROWS_PER_LEAF)));
    DriverMemory.require(3 * bytesOfLeaf * leaves * settings.partitionings(), "maxModelBytes");
    return Cores.map(settings.partitionings(), t -> TreeBuilder.draw(sample, leaves, seed(2 * t)));
  }

  private long seed(int use) {
    return SplitMix64.hash(global.map().settings().seed(), use + 1);
  }

  private List<LocalModels.Layer> layers(
      List<Partitioning> trees, LocalModelTuner.LeafKernel choice) {
    List<LocalModels.Layer> layers = new ArrayList<>();
    for (Partitioning tree : trees) {
      layers.add(
          new LocalModels.Layer(
              tree, choice.draw(seed(2 * layers.size() + 1)), LocalModels.count(layers)));
    }
    return layers;
  }

  private LocalModelTuner.LeafKernel tune(LeafWork work, LocalModelTuner.LeafKernel untuned) {
    int leaves = work.leaves();
    int count =
        (int)
            Math.min(
                leaves,
                Math.ceil(TUNING_ROWS / Math.min(MAX_LEAF_ROWS, data.distinctRows() / leaves)));
    int[] chosen =
        IntStream.range(0, count).map(i -> (int) ((2L * i + 1) * leaves / (2L * count))).toArray();
    List<LocalModelTuner.TuningLeaf> tried = new ArrayList<>();
    for (List<Instance> sampled :
        (data.sampleIsComplete() ? LeafWork.local(data.sample()) : shuffle)
            .sample(work, chosen, MAX_LEAF_ROWS)) {
      List<Instance> instances =
          sampled.stream().filter(instance -> !holdout.isHeldOut(instance.origin())).toList();
      Split split = Splits.cut(holdout, Instance.origins(instances), 4, seed(-1));
      if (split.isUsable()) {
        tried.add(LocalModelTuner.TuningLeaf.of(work.rows(instances), split));
      }
    }
    LocalModelTuner.LeafKernel choice =
        tried.isEmpty()
            ? untuned
            : new LocalModelTuner(tried, task.outputs(), task.outputs(), seed(-1))
                .choose(settings.width());
    LOG.debug(
        "Cells take kernel {}, sigma {} and penalty {}, and leave {} of the residual",
        choice.settings().kernel(),
        choice.settings().sigma(),
        choice.ridge(),
        choice.loss());
    return choice;
  }

  /** Returns the weights, and adds the cells' outputs for each judge to its locals. */
  private List<float[]> solve(
      LeafSpace space,
      List<LocalModels.Layer> layers,
      Residuals residuals,
      LocalModelTuner.LeafKernel choice,
      List<double[]> locals) {
    int leaves = LocalModels.count(layers);
    Phase.LOCAL_MODELS.start();
    LOG.info("Fitting {} cells", leaves);
    int outputs = task.outputs();
    int length = outputs * settings.width();
    int leavesInPart = LocalModels.leavesInPart(length);
    float[][] parts = new float[(leaves + leavesInPart - 1) / leavesInPart][];
    Arrays.setAll(
        parts, part -> new float[Math.min(leavesInPart, leaves - part * leavesInPart) * length]);
    shuffle.solve(
        new LeafWork(
            space, layers, residuals, choice.ridge() * Math.pow(layers.size(), SHARED_RIDGE_POWER)),
        result -> {
          int leaf = Float.floatToRawIntBits(result[0]);
          System.arraycopy(
              result, 1, parts[leaf / leavesInPart], leaf % leavesInPart * length, length);
          for (int at = 1 + length; at < result.length; at += 1 + outputs) {
            Simd.floats()
                .addTo(
                    result, at + 1, 1.0 / layers.size(), locals.get((int) result[at]), 0, outputs);
          }
        });
    return List.of(parts);
  }
}
