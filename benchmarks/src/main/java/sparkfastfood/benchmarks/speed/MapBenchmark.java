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
import sparkfastfood.kernel.KernelType;
import sparkfastfood.numeric.Precision;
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

  @Param("fastfood")
  public String projection;

  private Batch<?> batch;

  @Setup
  public void draw() {
    Workload workload = Workload.parse(shape);
    batch =
        new Batch<>(
            workload,
            workload.map(
                KernelType.RBF, ProjectionType.named(projection), Precision.named(precision)));
  }

  @Benchmark
  public Object oneRow() {
    return batch.oneRow();
  }

  @Benchmark
  @OperationsPerInvocation(Workload.BATCH)
  public Object batch() {
    return batch.allRows();
  }

  @TearDown
  public void check() {
    batch.check();
  }
}
