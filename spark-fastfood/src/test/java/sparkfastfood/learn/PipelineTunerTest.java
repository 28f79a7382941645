package sparkfastfood.learn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

class PipelineTunerTest {
  private static final MapSettings SETTINGS =
      new MapSettings(
          KernelType.RBF, Map.of(), ProjectionType.FASTFOOD, Precision.DOUBLE, 4, 64, 1, null);

  /** The first column is uniform up to the scale, and the others up to 1. */
  private static List<InputRow> rows(double scale) {
    Random random = new Random(1);
    return Stream.generate(() -> random.doubles(4).toArray())
        .map(x -> InputRow.dense(new double[] {scale * x[0], x[1], x[2], x[3]}))
        .limit(300)
        .toList();
  }

  private static PipelineTuner tuner(ToDoubleFunction<InputRow> label) {
    TrainingData data =
        TrainingData.of(
            rows(1000).stream().map(row -> new Instance(row, label.applyAsDouble(row), 1)).toList(),
            false,
            1);
    return new PipelineTuner(data.sample(), 300, data.summary().regression(true), 0);
  }

  @Test
  void columnsAreScaledOnlyIfThatHelps() {
    assertNotNull(tuner(row -> Math.sin(5 * row.get(1))).bestScaler(SETTINGS));
    assertNull(tuner(row -> Math.sin(row.get(0) / 50)).bestScaler(SETTINGS));
  }

  @Test
  void aScalerCountsTheZerosOfSparseRowsAndKeepsThemSparse() {
    int width = 1 << 30;
    ColumnScales scales =
        new ColumnScales(
            List.of(
                new InputRow(width, new int[] {5, 9}, new double[] {8, 1}),
                new InputRow(width, new int[] {9}, new double[] {2})));
    InputRow row = new InputRow(width, new int[] {5, 9}, new double[] {8, 1});
    assertArrayEquals(new double[] {2, 2}, scales.byDeviation().apply(row).values(), 1e-12);
    assertArrayEquals(new double[] {1, 1}, scales.byRange().apply(row).values(), 1e-12);
  }

  @Test
  void eachMistakeOfScaleGetsItsOwnWarning() {
    assertEquals(List.of(), ScaleWarnings.of(SETTINGS.withSigma(0.2), rows(1), false));
    assertEquals(List.of(), ScaleWarnings.of(SETTINGS.withSigma(10), rows(5), false));
    assertOneWarning(ScaleWarnings.of(SETTINGS.withSigma(0.01), rows(1), false), "unrelated");
    assertOneWarning(ScaleWarnings.of(SETTINGS.withSigma(500), rows(1), false), "the same");
    assertOneWarning(ScaleWarnings.of(SETTINGS.withSigma(300), rows(1000), false), "scales differ");
    assertEquals(List.of(), ScaleWarnings.of(SETTINGS.withSigma(300), rows(1000), true));
  }

  private static void assertOneWarning(List<String> warnings, String part) {
    assertTrue(warnings.size() == 1 && warnings.get(0).contains(part), warnings.toString());
  }
}
