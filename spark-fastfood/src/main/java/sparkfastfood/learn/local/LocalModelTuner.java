package sparkfastfood.learn.local;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.LineSearch;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.projection.ProjectionType;

/**
 * Chooses the kernel, length scale and penalty of local models, by validation within a few leaves.
 */
public final class LocalModelTuner {
  /** Local models that leave this share of the residual have found nothing worth their cost. */
  public static final double FUTILE = 0.995;

  /**
   * A kernel and a penalty.
   *
   * @param loss the validation loss, as a share of that without local models
   */
  public record LeafKernel(MapSettings settings, double ridge, double loss)
      implements Serializable {
    @SuppressWarnings("unchecked") // The settings ask for floats.
    public FeatureMap<float[]> draw(long seed) {
      return (FeatureMap<float[]>) FeatureMap.draw(settings.withSeed(seed), List.of());
    }

    public boolean isFutile() {
      return !(loss < FUTILE);
    }
  }

  /** A leaf's rows, split for validation. */
  public record TuningLeaf(List<LeafRow> fitted, List<LeafRow> validation) {
    public static TuningLeaf of(List<LeafRow> rows, Split split) {
      return new TuningLeaf(Split.pick(rows, split.fitted()), Split.pick(rows, split.validation()));
    }
  }

  private final List<TuningLeaf> leaves;
  private final int allOutputs;

  /** For each leaf, the outputs that it is scored on, and their targets on its validation rows. */
  private final List<int[]> outputs;

  private final List<float[][]> targets;
  private final double total;
  private final long seed;
  private double lastRidge = 1;

  /** There must be at least one leaf. */
  public LocalModelTuner(List<TuningLeaf> leaves, int allOutputs, long seed) {
    this.leaves = leaves;
    this.allOutputs = allOutputs;
    this.seed = seed;
    this.outputs =
        leaves.stream()
            .map(leaf -> new LeafOutputs(allOutputs).add(leaf.fitted).kept(LeafRow.FEW_OUTPUTS))
            .toList();
    this.targets =
        IntStream.range(0, leaves.size())
            .mapToObj(
                i ->
                    LeafRow.targets(
                        leaves.get(i).validation, outputs.get(i), LeafRow::trialResiduals))
            .toList();
    this.total =
        IntStream.range(0, leaves.size())
            .mapToDouble(
                i -> loss(i, new float[outputs.get(i).length][leaves.get(i).validation.size()]))
            .sum();
  }

  private double loss(int leaf, float[][] predicted) {
    double loss = 0;
    for (int k = 0; k < predicted.length; k++) {
      for (int r = 0; r < predicted[k].length; r++) {
        double error = targets.get(leaf)[k][r] - predicted[k][r];
        loss += leaves.get(leaf).validation.get(r).weight() * error * error;
      }
    }
    return loss;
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
    List<InputRow> rows = leaves.get(0).fitted.stream().map(LeafRow::row).limit(128).toList();
    int inputWidth = rows.get(0).width();
    LeafKernel rough =
        descend(
            settings(
                KernelType.MATERN, inputWidth, width, SampleStatistics.medianDistance(rows) / 2));
    if (rough.isFutile()) {
      return rough;
    }
    MapSettings start = settings(KernelType.RBF, inputWidth, width, rough.settings.sigma() * 0.7);
    // If RBF is well behind at the matching length scale, no other scale will save it.
    LeafKernel tried = attempt(start);
    LeafKernel smooth =
        tried.loss < 1.02 * rough.loss ? descend(start, new HashMap<>(Map.of(0, tried))) : tried;
    return smooth.loss < rough.loss ? smooth : rough;
  }

  /** Tunes the length scale from the given one, and the penalty. */
  LeafKernel descend(MapSettings start) {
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
    List<LeafSolver> solvers =
        Cores.map(
            leaves.size(),
            i -> LeafSolver.of(map, leaves.get(i).fitted, leaves.get(i).validation, allOutputs));
    RidgeSearch best =
        RidgeSearch.from(
            lastRidge,
            ridge ->
                Cores.map(
                        leaves.size(), i -> loss(i, solvers.get(i).predict(ridge, outputs.get(i))))
                    .stream()
                    .mapToDouble(Double::doubleValue)
                    .sum());
    lastRidge = best.ridge();
    return new LeafKernel(settings, best.ridge(), total > 0 ? best.loss() / total : 1);
  }
}
