package sparkfastfood.benchmarks.speed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;

/**
 * The other kernels and projections beside RBF on Fastfood. They differ by less than a shared
 * machine drifts, so they take turns of a few milliseconds in one JVM. Argument: the number of
 * rounds.
 */
public final class KernelBenchmark {
  private static final Workload WORKLOAD = Workload.parse("128/2048");
  private static final int BATCHES_PER_TURN = 10;

  private KernelBenchmark() {}

  public static void main(String[] args) {
    List<FeatureMap<?>> maps = new ArrayList<>();
    for (String kernel :
        List.of("rbf", "matern", "rationalQuadratic", "bessel", "polynomial", "directPolynomial")) {
      maps.add(WORKLOAD.map(KernelType.named(kernel), ProjectionType.FASTFOOD, Precision.DOUBLE));
    }
    for (String projection : List.of("shared", "orthogonal", "fourier", "dct", "dense")) {
      maps.add(WORKLOAD.map(KernelType.RBF, ProjectionType.named(projection), Precision.DOUBLE));
    }
    List<Batch<?>> batches =
        maps.stream().<Batch<?>>map(map -> new Batch<>(WORKLOAD, map)).toList();
    int rounds = Integer.parseInt(args[0]);
    double[][] seconds = new double[maps.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < maps.size(); i++) {
        Batch<?> batch = batches.get(i);
        seconds[i][round] =
            Results.time(
                    () -> Stream.generate(() -> batch.allRows()).limit(BATCHES_PER_TURN).toList())
                .seconds();
      }
    }
    for (int i = 0; i < maps.size(); i++) {
      batches.get(i).check();
      Arrays.sort(seconds[i]);
      MapSettings settings = maps.get(i).settings();
      Results.print(
          "kernel",
          settings.kernel().toString(),
          "projection",
          settings.projection().toString(),
          "micros",
          1e6 * seconds[i][rounds / 2] / (BATCHES_PER_TURN * Workload.BATCH));
    }
  }
}
