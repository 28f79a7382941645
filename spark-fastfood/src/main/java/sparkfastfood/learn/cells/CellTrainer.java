package sparkfastfood.learn.cells;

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
import sparkfastfood.learn.holdout.Gain;
import sparkfastfood.learn.holdout.Heap;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.Stages;
import sparkfastfood.learn.holdout.Trial;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.model.Blend;
import sparkfastfood.model.CellModel;
import sparkfastfood.model.CellSpace;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.Partitioning;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.TrainingData;

/** Fits cells to what a global model leaves, and judges them on rows that neither has seen. */
public final class CellTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(CellTrainer.class);

  /** The rows of the cells that are tuned on, in all and in each. */
  private static final int TUNING_ROWS = 6000;

  private static final int MAX_CELL_ROWS = 1280;

  /** The sample must give a cell this many rows, or its size would be left to chance. */
  private static final int SAMPLED_ROWS_PER_CELL = 8;

  /** Several partitionings want less penalty than one, since their errors average out. */
  private static final double SHARED_RIDGE_POWER = -0.5;

  /** The bytes of a saved model that are not arrays. */
  private static final int OVERHEAD = 1 << 14;

  /**
   * What the fit of the cells leaves.
   *
   * @param cells null if they were not kept
   * @param scores the model's outputs on each judge
   */
  public record Result(@Nullable CellModel cells, List<double[]> scores, CellTuner.Choice choice) {}

  private final CellSettings settings;
  private final TrainingData data;
  private final CellWork.Shuffle shuffle;
  private final KernelMachine global;
  private final Task task;
  private final Holdout holdout;
  private final List<Example> judges;

  public CellTrainer(
      CellSettings settings,
      TrainingData data,
      CellWork.Shuffle shuffle,
      KernelMachine global,
      Splits splits) {
    this.settings = settings;
    this.data = data;
    this.shuffle = shuffle;
    this.global = global;
    this.task = global.task();
    this.holdout = splits.holdout();
    this.judges = Split.pick(data.sample(), splits.main().judged());
  }

  /**
   * Tunes, fits and judges the cells.
   *
   * @param trial the global weights, fitted without the rows that sit out
   */
  public Result fit(double[][] trial) {
    LOG.info(Stages.CELLS, "Trying cells");
    Trial before = Trial.of(task, judges, BatchScorer.scores(global.map(), trial, judges));
    CellSpace space =
        CellSpace.of(Example.rows(data.sample(SampleStatistics.ROWS)), settings.firstInput());
    CellTuner.Choice choice =
        new CellTuner.Choice(
            CellTuner.settings(
                KernelType.MATERN,
                space.place(data.sample().get(0).row()).width(),
                settings.width(),
                1),
            1,
            1);
    List<Partitioning> trees = partition(space, choice);
    Residuals residuals = residuals(Matrices.flatten(trial));
    choice =
        trees.isEmpty()
            ? choice
            : tune(new CellWork(space, layers(trees.subList(0, 1), choice), residuals, 1), choice);
    boolean always = settings.use() == CellSettings.Use.ALWAYS;
    if (trees.isEmpty() || (!always && !(choice.loss() < CellTuner.FUTILE))) {
      return new Result(null, before.scores(), choice);
    }
    List<CellModel.Layer> layers = layers(trees, choice);
    List<double[]> locals =
        Stream.generate(() -> new double[task.outputs()]).limit(judges.size()).toList();
    List<float[]> weights = solve(space, layers, residuals, choice, locals);
    Blend blend = BlendTrainer.fit(before, locals);
    List<double[]> scores = before.scores().stream().map(double[]::clone).toList();
    IntStream.range(0, scores.size()).forEach(r -> blend.apply(scores.get(r), locals.get(r)));
    LOG.debug(
        "Cells change the held-out loss from {} to {}, with the blend {}",
        Gain.total(before.losses()),
        Gain.total(before.with(scores).losses()),
        Arrays.toString(blend.coefficients()));
    return always || before.trust(scores) > 0
        ? new Result(new CellModel(space, layers, weights, blend), scores, choice)
        : new Result(null, before.scores(), choice);
  }

  /** Fits these rows with the choices of an earlier fit. Null if there is no room for any cells. */
  public @Nullable CellModel refit(CellModel earlier, CellTuner.Choice choice) {
    List<CellModel.Layer> layers = layers(partition(earlier.space(), choice), choice);
    return layers.isEmpty()
        ? null
        : new CellModel(
            earlier.space(),
            layers,
            solve(earlier.space(), layers, residuals(global.weights()), choice, List.of()),
            earlier.blend());
  }

  private Residuals residuals(double[] trial) {
    // The penalty is measured against a typical row's weight, which a few heavy rows must not
    // raise.
    double median =
        new Percentile()
            .evaluate(data.sample().stream().mapToDouble(Example::weight).toArray(), 50);
    return new Residuals(
        global.map(),
        task,
        ArrayUtils.addAll(global.weights(), trial),
        Math.min(data.summary().weight() / data.distinctRows(), median),
        holdout,
        judges.stream().mapToLong(judge -> judge.origin().key()).toArray());
  }

  /** None if not even one cell for each partitioning is within the cap. */
  private List<Partitioning> partition(CellSpace space, CellTuner.Choice like) {
    int inputWidth = like.settings().inputWidth();
    long fixed =
        global.bytes()
            + (long) Double.BYTES * space.centre().length
            + settings.partitionings() * like.draw(1).bytes()
            + OVERHEAD;
    long bytesOfCell =
        Float.BYTES * ((long) task.outputs() * settings.width() + inputWidth)
            + Double.BYTES
            + 2 * Integer.BYTES;
    long affordable =
        Math.min(
            (settings.maxBytes() - fixed) / settings.partitionings() / bytesOfCell,
            Integer.MAX_VALUE / 8 / inputWidth);
    if (affordable < 1) {
      if (settings.use() == CellSettings.Use.ALWAYS) {
        throw new IllegalArgumentException(
            "Param maxModelBytes is %d, but one cell in each partitioning needs %d. Raise it, or lower numPartitionings."
                .formatted(settings.maxBytes(), fixed + settings.partitionings() * bytesOfCell));
      }
      return List.of();
    }
    List<InputRow> sample = Cores.each(data.sample(), example -> space.place(example.row()));
    int cells =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.ceil(data.distinctRows() / settings.cellSize()),
                    (double) Math.min(affordable, sample.size() / SAMPLED_ROWS_PER_CELL)));
    Heap.require(3 * bytesOfCell * cells * settings.partitionings(), "maxModelBytes");
    return Cores.map(settings.partitionings(), t -> TreeBuilder.draw(sample, cells, seed(2 * t)));
  }

  private long seed(int use) {
    return SplitMix64.hash(global.map().settings().seed(), use + 1);
  }

  private List<CellModel.Layer> layers(List<Partitioning> trees, CellTuner.Choice choice) {
    List<CellModel.Layer> layers = new ArrayList<>();
    for (Partitioning tree : trees) {
      layers.add(
          new CellModel.Layer(
              tree, choice.draw(seed(2 * layers.size() + 1)), CellModel.count(layers)));
    }
    return layers;
  }

  private CellTuner.Choice tune(CellWork work, CellTuner.Choice untuned) {
    int cells = work.cells();
    int count =
        (int)
            Math.min(
                cells,
                Math.ceil(TUNING_ROWS / Math.min(MAX_CELL_ROWS, data.distinctRows() / cells)));
    int[] chosen =
        IntStream.range(0, count).map(i -> (int) ((2L * i + 1) * cells / (2L * count))).toArray();
    List<CellTuner.Cell> tried = new ArrayList<>();
    for (List<Example> sampled :
        (data.sampleIsComplete() ? CellWork.local(data.sample()) : shuffle)
            .sample(work, chosen, MAX_CELL_ROWS)) {
      List<Example> examples =
          sampled.stream().filter(example -> !holdout.sitsOut(example.origin())).toList();
      Split split = Splits.cut(holdout, Example.origins(examples), 4, seed(-1));
      if (split.isUsable()) {
        tried.add(CellTuner.Cell.of(work.rows(examples), split));
      }
    }
    CellTuner.Choice choice =
        tried.isEmpty()
            ? untuned
            : new CellTuner(tried, task.outputs(), task.outputs(), seed(-1))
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
      CellSpace space,
      List<CellModel.Layer> layers,
      Residuals residuals,
      CellTuner.Choice choice,
      List<double[]> locals) {
    int cells = CellModel.count(layers);
    LOG.info(Stages.CELLS, "Fitting {} cells", cells);
    int outputs = task.outputs();
    int length = outputs * settings.width();
    int cellsInPart = CellModel.cellsInPart(length);
    float[][] parts = new float[(cells + cellsInPart - 1) / cellsInPart][];
    Arrays.setAll(
        parts, part -> new float[Math.min(cellsInPart, cells - part * cellsInPart) * length]);
    shuffle.solve(
        new CellWork(
            space, layers, residuals, choice.ridge() * Math.pow(layers.size(), SHARED_RIDGE_POWER)),
        result -> {
          int cell = Float.floatToRawIntBits(result[0]);
          System.arraycopy(
              result, 1, parts[cell / cellsInPart], cell % cellsInPart * length, length);
          for (int at = 1 + length; at < result.length; at += 1 + outputs) {
            Simd.floats()
                .addTo(
                    result, at + 1, 1.0 / layers.size(), locals.get((int) result[at]), 0, outputs);
          }
        });
    return List.of(parts);
  }
}
