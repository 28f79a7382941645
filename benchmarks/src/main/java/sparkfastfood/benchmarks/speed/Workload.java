package sparkfastfood.benchmarks.speed;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

/** Gaussian rows of one benchmark shape, written "d/n" for d inputs and n frequencies. */
record Workload(int inputWidth, int components) {
  static final int BATCH = 16;

  static Workload parse(String shape) {
    int slash = shape.indexOf('/');
    return new Workload(
        Integer.parseInt(shape.substring(0, slash)),
        2 * Integer.parseInt(shape.substring(slash + 1)));
  }

  /** Puts typical pairs of rows at r = √2. */
  double sigma() {
    return Math.sqrt(inputWidth);
  }

  FeatureMap<?> map(KernelType kernel, ProjectionType projection, Precision precision) {
    MapSettings settings =
        new MapSettings(kernel, Map.of(), projection, precision, inputWidth, components, 1, null);
    return FeatureMap.draw(
        settings.withSigma(sigma()), Stream.of(rows()).map(InputRow::dense).toList());
  }

  FeatureMap<?> rbfMap() {
    return map(KernelType.RBF, ProjectionType.FASTFOOD, Precision.DOUBLE);
  }

  double[][] rows() {
    Random random = new Random(1);
    double[][] rows = new double[BATCH][];
    Arrays.setAll(
        rows, i -> DoubleStream.generate(random::nextGaussian).limit(inputWidth).toArray());
    return rows;
  }

  /** Fails unless two rows' features give their kernel value, to within the sampling error. */
  void check(double[] first, double[] second, double exact, double scale) {
    double estimate = IntStream.range(0, components).mapToDouble(i -> first[i] * second[i]).sum();
    if (!(Math.abs(estimate - exact) < 8 * scale / Math.sqrt(components))) {
      throw new IllegalStateException("The features give " + estimate + " for " + exact + ".");
    }
  }
}
