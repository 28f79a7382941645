package sparkfastfood.learn.local;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.LineSearch;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.projection.ProjectionType;

/** Chooses the cells' kernel, length scale and penalty, by the held-out loss in a few of them. */
public final class LocalModelTuner {
  /** Cells that leave this share of the residual have found nothing worth their cost. */
  public static final double FUTILE = 0.995;

  /**
   * A kernel and a penalty.
   *
   * @param loss as a share of what is left with no cells
   */
  public record LeafKernel(MapSettings settings, double ridge, double loss) {
    @SuppressWarnings("unchecked") // The settings ask for floats.
    public FeatureMap<float[]> draw(long seed) {
      return (FeatureMap<float[]>) FeatureMap.draw(settings.withSeed(seed), List.of());
    }
  }

  /** A cell's rows, of which the first so many are fitted on and the others judge. */
  public record TuningLeaf(List<LeafRow> rows, int fitted) {
    public static TuningLeaf of(List<LeafRow> rows, Split split) {
      return new TuningLeaf(Split.pick(rows, split.both()), split.fitted().length);
    }
  }

  private final List<TuningLeaf> leaves;
  private final int first;
  private final int outputs;
  private final double total;
  private final long seed;
  private double lastRidge = 1;

  /** The targets are the rows' residuals from {@code first} on. There must be a cell. */
  public LocalModelTuner(List<TuningLeaf> leaves, int first, int outputs, long seed) {
    this.leaves = leaves;
    this.first = first;
    this.outputs = outputs;
    this.seed = seed;
    this.total =
        leaves.stream()
            .flatMap(leaf -> leaf.rows.stream().skip(leaf.fitted))
            .mapToDouble(
                row ->
                    row.weight()
                        * IntStream.range(first, first + outputs)
                            .mapToDouble(k -> (double) row.residuals()[k] * row.residuals()[k])
                            .sum())
            .sum();
  }

  public static MapSettings settings(KernelType kernel, int inputWidth, int width, double sigma) {
    ProjectionType projection =
        inputWidth > LeafSpace.MAX_DENSE ? ProjectionType.HASHED : ProjectionType.FASTFOOD;
    return new MapSettings(
            kernel, Map.of(), projection, Precision.FLOAT, inputWidth, width, 0, null)
        .withSigma(sigma);
  }

  /** Matérn's long tail suits residuals with detail at many scales, and RBF smooth ones. */
  public LeafKernel choose(int width) {
    List<InputRow> rows = leaves.get(0).rows.stream().map(LeafRow::row).limit(128).toList();
    int inputWidth = rows.get(0).width();
    LeafKernel rough =
        descend(
            settings(
                KernelType.MATERN, inputWidth, width, SampleStatistics.medianDistance(rows) / 2));
    if (!(rough.loss < FUTILE)) {
      return rough;
    }
    MapSettings start = settings(KernelType.RBF, inputWidth, width, rough.settings.sigma() * 0.7);
    // Where it is far behind at the like scale, no other scale will save it.
    LeafKernel tried = attempt(start);
    LeafKernel smooth =
        tried.loss < 1.02 * rough.loss ? descend(start, new HashMap<>(Map.of(0, tried))) : tried;
    return smooth.loss < rough.loss ? smooth : rough;
  }

  private LeafKernel descend(MapSettings start) {
    return descend(start, new HashMap<>());
  }

  private LeafKernel descend(MapSettings start, Map<Integer, LeafKernel> tried) {
    IntFunction<LeafKernel> at =
        octave ->
            tried.computeIfAbsent(
                octave, unknown -> attempt(start.withSigma(start.sigma() * Math.pow(2, octave))));
    LineSearch.Minimum best =
        LineSearch.from(0, RidgeSearch.LEAST_GAIN, octave -> at.apply(octave).loss);
    int below = (int) Math.floor(best.position());
    double share = best.position() - below;
    return new LeafKernel(
        start.withSigma(start.sigma() * Math.pow(2, best.position())),
        at.apply(below).ridge * Math.pow(at.apply(below + 1).ridge / at.apply(below).ridge, share),
        best.value());
  }

  private LeafKernel attempt(MapSettings settings) {
    FeatureMap<float[]> map = new LeafKernel(settings, 0, 0).draw(seed);
    List<DualLeafSolver> grams =
        Cores.map(
            leaves.size(), i -> new DualLeafSolver(map, leaves.get(i).rows, leaves.get(i).fitted));
    RidgeSearch best =
        RidgeSearch.from(
            lastRidge,
            ridge ->
                Cores.map(
                        leaves.size(),
                        i -> PairedTest.total(grams.get(i).losses(ridge, first, outputs)))
                    .stream()
                    .mapToDouble(Double::doubleValue)
                    .sum());
    lastRidge = best.ridge();
    return new LeafKernel(settings, best.ridge(), total > 0 ? best.loss() / total : 1);
  }
}
