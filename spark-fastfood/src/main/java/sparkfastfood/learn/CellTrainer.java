package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.linalg.Cores;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.Task;
import sparkfastfood.solver.problem.TrainingData;

/** Fits cells to what a global model leaves, and judges them on rows that neither has seen. */
final class CellTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(CellTrainer.class);

  /** With fewer distinct rows, the global model has capacity to spare. */
  static final int MIN_ROWS = 1000;

  private static final int MAX_HELD_OUT = 8192;
  private static final int ROWS_PER_HELD_OUT = 7;
  private static final int LEAST_HELD_OUT = 30;
  private static final int TUNING_CELLS = 4;

  /** The sample must give a cell this many rows, or its size would be left to chance. */
  private static final int SAMPLED_ROWS_PER_CELL = 8;

  /** Several partitionings want less penalty than one, since their errors average out. */
  private static final double SHARED_RIDGE_POWER = -0.5;

  /** The bytes of a saved model that are not arrays. */
  private static final int OVERHEAD = 1 << 14;

  /**
   * @param arrays empty if the cells were not kept
   * @param scores the model's outputs on each held-out row
   */
  record Result(NamedArrays arrays, List<double[]> scores) {}

  private final CellSettings settings;
  private final TrainingData data;
  private final CellWork.Shuffle shuffle;
  private final FeatureMap<?> map;
  private final Task task;
  private final List<Example> heldOut;

  CellTrainer(
      CellSettings settings,
      TrainingData data,
      CellWork.Shuffle shuffle,
      FeatureMap<?> map,
      Task task) {
    this.settings = settings;
    this.data = data;
    this.shuffle = shuffle;
    this.map = map;
    this.task = task;
    int rows = Math.min(MAX_HELD_OUT, data.sample().size() / ROWS_PER_HELD_OUT);
    this.heldOut = data.sample(rows < LEAST_HELD_OUT ? 0 : rows);
  }

  List<Example> heldOut() {
    return heldOut;
  }

  /**
   * @param trial the global point, fitted without the held-out rows
   * @param otherBytes the size of the rest of the model
   */
  Result fit(double[][] point, double[][] trial, long otherBytes) {
    List<Blend.Case> cases = cases(trial);
    Result none = new Result(new NamedArrays(), cases.stream().map(Blend.Case::scores).toList());
    NamedArrays arrays = partition(otherBytes);
    if (arrays == null) {
      return none;
    }
    double meanWeight = data.summary().weight() / data.distinctRows();
    NamedArrays residuals =
        Residuals.describe(map, task, point, trial, heldOut, Math.min(meanWeight, medianWeight()));
    CellTuner.Choice choice =
        tune(new NamedArrays().putAll(arrays).putAll("residuals.", residuals));
    boolean always = settings.use() == CellSettings.Use.ALWAYS;
    if (!always && !(choice.loss() < CellTuner.FUTILE)) {
      return none;
    }
    putMaps(arrays, choice);
    solve(arrays, residuals, cases);
    Blend blend = Blend.fit(task.loss(), cases);
    List<double[]> scores = cases.stream().map(blend::scores).toList();
    double[] before = losses(cases, none.scores);
    double[] after = losses(cases, scores);
    LOG.debug(
        "Cells change the held-out loss from {} to {}, with the blend {}",
        Gain.total(before),
        Gain.total(after),
        Arrays.toString(blend.coefficients()));
    return always || Gain.isShown(before, after)
        ? new Result(arrays.put("blend", blend.coefficients()), scores)
        : none;
  }

  /**
   * The penalty is measured against a typical row's weight, which a few heavy rows must not raise.
   */
  private double medianWeight() {
    return data.sample().stream()
        .mapToDouble(Example::weight)
        .sorted()
        .skip(data.sample().size() / 2)
        .findFirst()
        .orElseThrow();
  }

  private List<Blend.Case> cases(double[][] trial) {
    List<Blend.Case> cases = new ArrayList<>();
    BatchScorer<?> scorer = new BatchScorer<>(map, Matrices.flatten(trial));
    for (Iterator<Example> rest = heldOut.iterator(); rest.hasNext(); ) {
      List<Example> batch = scorer.next(rest);
      for (int r = 0; r < batch.size(); r++) {
        double[] targets = new double[task.outputs()];
        task.targets(batch.get(r).label(), targets);
        cases.add(
            new Blend.Case(
                scorer.scores(r).clone(),
                new double[targets.length],
                targets,
                batch.get(r).weight()));
      }
    }
    return cases;
  }

  private double[] losses(List<Blend.Case> cases, List<double[]> scores) {
    return IntStream.range(0, cases.size())
        .mapToDouble(
            i ->
                cases.get(i).weight()
                    * task.loss().differentiate(scores.get(i).clone(), cases.get(i).targets()))
        .toArray();
  }

  /**
   * The space and the trees, or null if not even one cell for each partitioning is within the cap.
   */
  private @Nullable NamedArrays partition(long otherBytes) {
    NamedArrays arrays =
        CellSpace.describe(Example.rows(data.sample(SampleStatistics.ROWS)), settings.firstInput());
    List<InputRow> sample =
        data.sample().stream().map(Example::row).map(new CellSpace(arrays)::place).toList();
    int inputWidth = sample.get(0).width();
    CellTuner.Choice placeholder =
        new CellTuner.Choice(
            CellTuner.settings(KernelType.MATERN, inputWidth, settings.width(), 1), 1, 1);
    putMaps(arrays, placeholder);
    long fixed = otherBytes + arrays.bytes() + OVERHEAD;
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
      return null;
    }
    int cells =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.ceil(data.distinctRows() / settings.cellSize()),
                    (double) Math.min(affordable, sample.size() / SAMPLED_ROWS_PER_CELL)));
    Heap.require(3 * bytesOfCell * cells * settings.partitionings(), "maxModelBytes");
    List<NamedArrays> trees =
        Cores.map(settings.partitionings(), t -> Partitioning.draw(sample, cells, seed(2 * t)));
    for (int t = 0; t < trees.size(); t++) {
      arrays.putAll(t + ".", trees.get(t));
    }
    return arrays.putNumber("outputs", task.outputs());
  }

  private long seed(int use) {
    return SplitMix64.hash(map.settings().seed(), use + 1);
  }

  private void putMaps(NamedArrays arrays, CellTuner.Choice choice) {
    for (int t = 0; t < settings.partitionings(); t++) {
      arrays.putAll(t + ".map.", choice.draw(seed(2 * t + 1)).arrays());
    }
    arrays.putNumber(
        "ridge", choice.ridge() * Math.pow(settings.partitionings(), SHARED_RIDGE_POWER));
  }

  private CellTuner.Choice tune(NamedArrays arrays) {
    int cells = CellModel.layers(arrays).get(0).tree().cells();
    int count = Math.min(cells, TUNING_CELLS * Math.max(1, 1024 / settings.width()));
    int[] chosen = IntStream.range(0, count).map(i -> (2 * i + 1) * cells / (2 * count)).toArray();
    CellWork work = new CellWork(arrays);
    List<List<CellRow>> rows =
        (data.sampleIsComplete() ? CellWork.local(data.sample()) : shuffle)
            .sample(arrays, chosen, CellSums.CHUNK, map.settings().seed()).stream()
                .map(work::rows)
                .toList();
    CellTuner.Choice choice =
        new CellTuner(rows, task.outputs(), seed(-1)).choose(settings.width());
    LOG.debug(
        "Cells take kernel {}, sigma {} and penalty {}, and leave {} of the residual",
        choice.settings().kernel(),
        choice.settings().sigma(),
        choice.ridge(),
        choice.loss());
    return choice;
  }

  /** Adds the weights to the arrays, and the cells' outputs to the cases. */
  private void solve(NamedArrays arrays, NamedArrays residuals, List<Blend.Case> cases) {
    List<CellModel.Layer> layers = CellModel.layers(arrays);
    int cells = layers.stream().mapToInt(layer -> layer.tree().cells()).sum();
    LOG.info("Fitting {} cells", cells);
    int outputs = task.outputs();
    int length = outputs * settings.width();
    int cellsInPart = CellModel.cellsInPart(length);
    float[][] parts = new float[(cells + cellsInPart - 1) / cellsInPart][];
    Arrays.setAll(
        parts, part -> new float[Math.min(cellsInPart, cells - part * cellsInPart) * length]);
    shuffle.solve(
        new NamedArrays().putAll(arrays).putAll("residuals.", residuals),
        result -> {
          int cell = Float.floatToRawIntBits(result[0]);
          System.arraycopy(
              result, 1, parts[cell / cellsInPart], cell % cellsInPart * length, length);
          for (int at = 1 + length; at < result.length; at += 1 + outputs) {
            Simd.floats()
                .addTo(
                    result,
                    at + 1,
                    1.0 / layers.size(),
                    cases.get((int) result[at]).local(),
                    0,
                    outputs);
          }
        });
    for (int part = 0; part < parts.length; part++) {
      arrays.put("weights." + part, parts[part]);
    }
    arrays.putNumber("count", cells);
  }
}
