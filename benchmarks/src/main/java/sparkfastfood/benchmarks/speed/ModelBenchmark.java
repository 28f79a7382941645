package sparkfastfood.benchmarks.speed;

import java.util.concurrent.TimeUnit;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import sparkfastfood.ml.BenchmarkModels;
import sparkfastfood.ml.FastfoodModel;

/** One row in double through the public method, with its checks and its newly allocated output. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class ModelBenchmark {
  @Param({"1024/16384", "4096/32768", "8192/65536"})
  public String shape;

  private FastfoodModel model;
  private Vector row;

  @Setup
  public void draw() {
    Workload workload = Workload.parse(shape);
    model = BenchmarkModels.of(workload.rbfMap());
    row = Vectors.dense(workload.rows()[0]);
  }

  @Benchmark
  public Vector transform() {
    return model.transform(row);
  }

  @TearDown
  public void check() {
    Workload workload = Workload.parse(shape);
    Vector other = Vectors.dense(workload.rows()[1]);
    workload.check(
        transform().toArray(),
        model.transform(other).toArray(),
        Math.exp(-Vectors.sqdist(row, other) / (2 * row.size())),
        1);
  }
}
