package sparkfastfood.benchmarks.speed;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Featurizer;
import sparkfastfood.kernel.InputRow;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.Precision;
import sparkfastfood.projection.ProjectionType;

/** The map alone, in microseconds a row. The JVM's flags decide between SIMD and scalar. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class MapBenchmark {
  @Param({"32/2048", "128/2048", "784/8192", "1024/16384", "4096/32768", "8192/65536"})
  public String shape;

  @Param({"double", "float"})
  public String precision;

  @Param("rbf")
  public String kernel;

  @Param("fastfood")
  public String projection;

  private Batch<?> batch;

  private static final class Batch<A> {
    private final Workload workload;
    private final FeatureMap<A> map;
    private final Featurizer<A> featurizer;
    private final double[][] rows;
    private final A[] features;

    Batch(Workload workload, FeatureMap<A> map) {
      this.workload = workload;
      this.map = map;
      this.featurizer = map.newFeaturizer();
      this.rows = workload.rows();
      this.features = map.loops().allocate(rows.length, map.width());
    }

    Object featurize(int count) {
      for (int i = 0; i < count; i++) {
        featurizer.featurize(null, rows[i], features[i]);
      }
      return features;
    }

    /** The first row's features are those that the timed code left. */
    void check() {
      double[] timed = new double[map.width()];
      map.loops().widen(features[0], 0, timed, 0, timed.length);
      InputRow first = InputRow.dense(rows[0]);
      workload.check(
          timed,
          map.transform(null, rows[1]),
          map.kernelValue(first, InputRow.dense(rows[1])),
          map.kernelValue(first, first));
    }
  }

  @Setup
  public void draw() {
    Workload workload = Workload.parse(shape);
    batch =
        new Batch<>(
            workload,
            workload.map(
                KernelType.named(kernel),
                ProjectionType.named(projection),
                Precision.named(precision)));
  }

  @Benchmark
  public Object oneRow() {
    return batch.featurize(1);
  }

  @Benchmark
  @OperationsPerInvocation(Workload.BATCH)
  public Object batch() {
    return batch.featurize(Workload.BATCH);
  }

  @TearDown
  public void check() {
    batch.check();
  }
}
