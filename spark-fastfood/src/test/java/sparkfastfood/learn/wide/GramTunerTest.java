package sparkfastfood.learn.wide;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.problem.Instance;

class GramTunerTest {
  private static final int WIDTH = 70;
  private static final double SIGMA = 8;

  private static List<Instance> rows(int count) {
    Random random = new Random(1);
    return Stream.generate(() -> DoubleStream.generate(random::nextGaussian).limit(WIDTH).toArray())
        .limit(count)
        .map(x -> new Instance(InputRow.dense(x), x[0] + x[1], 1))
        .toList();
  }

  private static MapSettings map(int features) {
    return new MapSettings(
        KernelType.RBF,
        Map.of(),
        ProjectionType.FASTFOOD,
        Precision.FLOAT,
        WIDTH,
        features,
        1,
        null);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theGramMatrixHoldsTheKernelAtTheLastSigma(boolean exact) {
    int features = 8192;
    List<InputRow> rows = Instance.rows(rows(30));
    TuningGram gram =
        exact
            ? TuningGram.exact(map(features), rows, 20)
            : TuningGram.ofFeatures(map(features), rows, 20);
    float[][] values = TuningGram.trapezoid(30, 20);
    gram.write(2 * SIGMA, values);
    gram.write(SIGMA, values);
    for (int r = 0; r < values.length; r++) {
      for (int c = 0; c < values[r].length; c++) {
        double kernel = Math.exp(-rows.get(r).squaredDistance(rows.get(c)) / (2 * SIGMA * SIGMA));
        // An estimate's deviation is under one over the root of the features.
        assertEquals(kernel, values[r][c], exact ? 1e-4 : 5 / Math.sqrt(features));
      }
    }
  }

  @Test
  void asManyRandomFeaturesAsRowsGetMorePenaltyThanTheExactKernel() {
    List<Instance> rows = rows(600);
    Task task = new Task(Loss.SQUARED, new int[0], 0, 1, true);
    double[] penalties =
        Stream.<TuningGram.Factory>of(TuningGram::exact, TuningGram::ofFeatures)
            .mapToDouble(
                gram ->
                    new GramTuner(
                            map(400), gram, task, rows.subList(0, 400), rows.subList(400, 600))
                        .tune(SIGMA, Double.NaN)
                        .penalty())
            .toArray();
    assertTrue(penalties[1] > 5 * penalties[0], penalties[1] + " against " + penalties[0]);
  }
}
