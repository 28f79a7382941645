package sparkfastfood.learn;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.Precision;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.projection.ProjectionType;

/** Chooses the cells' kernel, length scale and penalty, by leave-one-out loss in a few of them. */
public final class CellTuner {
  /** Cells that leave this share of the residual have found nothing worth their cost. */
  public static final double FUTILE = 0.995;

  private static final double RIDGE_STEP = 4;
  private static final double LEAST_RIDGE = 1e-3;
  private static final double MOST_RIDGE = 300;

  /**
   * A kernel and a penalty.
   *
   * @param loss as a share of what is left with no cells
   */
  public record Choice(MapSettings settings, double ridge, double loss) {
    @SuppressWarnings("unchecked") // The settings ask for floats.
    public FeatureMap<float[]> draw(long seed) {
      return (FeatureMap<float[]>) FeatureMap.draw(settings.withSeed(seed), List.of());
    }
  }

  private final List<List<CellRow>> cells;
  private final int outputs;
  private final double total;
  private final long seed;
  private int lastRidgeStep;

  public CellTuner(List<List<CellRow>> cells, int outputs, long seed) {
    this.cells = cells.stream().filter(rows -> !rows.isEmpty()).toList();
    this.outputs = outputs;
    this.seed = seed;
    this.total =
        cells.stream()
            .flatMap(List::stream)
            .mapToDouble(
                row ->
                    row.weight() * Simd.floats().dot(row.residuals(), 0, row.residuals(), outputs))
            .sum();
  }

  public static MapSettings settings(KernelType kernel, int inputWidth, int width, double sigma) {
    ProjectionType projection =
        inputWidth > CellSpace.MAX_DENSE ? ProjectionType.HASHED : ProjectionType.FASTFOOD;
    return new MapSettings(
            kernel, new NamedArrays(), projection, Precision.FLOAT, inputWidth, width, 0, null)
        .withSigma(sigma);
  }

  /** Matérn's long tail suits residuals with detail at many scales, and RBF smooth ones. */
  public Choice choose(int width) {
    List<InputRow> rows = cells.get(0).stream().map(CellRow::row).toList();
    int inputWidth = rows.get(0).width();
    Choice rough =
        descend(
            settings(
                KernelType.MATERN, inputWidth, width, SampleStatistics.medianDistance(rows) / 2));
    Choice smooth =
        descend(settings(KernelType.RBF, inputWidth, width, rough.settings.sigma() * 0.7));
    return smooth.loss < rough.loss ? smooth : rough;
  }

  private Choice descend(MapSettings start) {
    Map<Integer, Choice> tried = new HashMap<>();
    IntFunction<Choice> at =
        octave ->
            tried.computeIfAbsent(
                octave, unknown -> attempt(start.withSigma(start.sigma() * Math.pow(2, octave))));
    Descent.Minimum best = Descent.from(0, octave -> at.apply(octave).loss);
    int below = (int) Math.floor(best.position());
    double share = best.position() - below;
    return new Choice(
        start.withSigma(start.sigma() * Math.pow(2, best.position())),
        at.apply(below).ridge * Math.pow(at.apply(below + 1).ridge / at.apply(below).ridge, share),
        best.value());
  }

  private Choice attempt(MapSettings settings) {
    FeatureMap<float[]> map = new Choice(settings, 0, 0).draw(seed);
    List<CellSums> sums =
        Cores.map(
            cells.size(),
            i -> {
              CellSums cell = new CellSums(map, outputs);
              cell.add(cells.get(i));
              return cell;
            });
    Descent.Minimum best =
        Descent.from(
            lastRidgeStep,
            step -> {
              double ridge = Math.pow(RIDGE_STEP, step);
              return ridge < LEAST_RIDGE || ridge > MOST_RIDGE
                  ? Double.POSITIVE_INFINITY
                  : Cores.map(
                          cells.size(), i -> sums.get(i).leaveOneOut(ridge, cells.get(i).size()))
                      .stream()
                      .mapToDouble(Double::doubleValue)
                      .sum();
            });
    lastRidgeStep = (int) Math.round(best.position());
    return new Choice(
        settings, Math.pow(RIDGE_STEP, best.position()), total > 0 ? best.value() / total : 1);
  }
}
