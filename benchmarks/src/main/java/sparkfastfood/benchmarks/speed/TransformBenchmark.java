package sparkfastfood.benchmarks.speed;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import sparkfastfood.benchmarks.BenchmarkSpark;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Featurizer;
import sparkfastfood.ml.BenchmarkModels;
import sparkfastfood.ml.FastfoodModel;

/** Rows through Spark to the noop sink. Arguments: the features in a run, and then the shapes. */
public final class TransformBenchmark {
  private static final int ROUNDS = 5;

  private TransformBenchmark() {}

  public static void main(String[] args) throws IOException {
    try (SparkSession spark = BenchmarkSpark.start(2)) {
      for (String shape : List.of(args).subList(1, args.length)) {
        Workload workload = Workload.parse(shape);
        for (int cores = 1; cores <= 2; cores++) {
          measure(spark, shape, Long.parseLong(args[0]) / workload.components(), cores);
        }
      }
    }
  }

  /** The three take turns, so that each meets the machine's good and bad moments alike. */
  private static void measure(SparkSession spark, String shape, long rows, int cores) {
    Workload workload = Workload.parse(shape);
    FeatureMap<?> map = workload.rbfMap();
    FastfoodModel model = BenchmarkModels.of(map);
    int width = workload.components();
    UDF1<Vector, Vector> empty = row -> Vectors.dense(new double[width]);
    Dataset<Row> input = input(spark, workload, rows, cores);
    double alone = Double.MAX_VALUE;
    double emptyUdf = Double.MAX_VALUE;
    double transform = Double.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++) {
      alone =
          Math.min(
              alone,
              Results.time(
                      () ->
                          IntStream.range(0, cores)
                              .parallel()
                              .mapToObj(core -> featurize(map, workload, rows / cores))
                              .toList())
                  .seconds());
      emptyUdf =
          Math.min(
              emptyUdf,
              drain(
                  input.withColumn(
                      "out",
                      functions
                          .udf(empty, SQLDataTypes.VectorType())
                          .apply(functions.col("features")))));
      transform = Math.min(transform, drain(model.transform(input)));
    }
    double tenfold =
        cores == 2 ? drain(model.transform(input(spark, workload, 10 * rows, cores))) : 0;
    Results.print(
        "shape",
        shape,
        "cores",
        cores,
        "rows",
        rows,
        "map",
        alone,
        "emptyUdf",
        emptyUdf,
        "transform",
        transform,
        "tenfold",
        tenfold);
  }

  private static Dataset<Row> input(
      SparkSession spark, Workload workload, long rows, int partitions) {
    double[][] pool = workload.rows();
    UDF1<Long, Vector> pick = id -> Vectors.dense(pool[(int) (id % pool.length)]);
    return spark
        .range(0, rows, 1, partitions)
        .select(
            functions
                .udf(pick, SQLDataTypes.VectorType())
                .apply(functions.col("id"))
                .as("features"));
  }

  private static <A> A featurize(FeatureMap<A> map, Workload workload, long rows) {
    double[][] pool = workload.rows();
    Featurizer<A> featurizer = map.newFeaturizer();
    A out = map.loops().allocate(map.width());
    for (long row = 0; row < rows; row++) {
      featurizer.featurize(null, pool[(int) (row % pool.length)], out);
    }
    return out;
  }

  private static double drain(Dataset<Row> data) {
    long start = System.nanoTime();
    data.write().format("noop").mode("overwrite").save();
    return (System.nanoTime() - start) / 1e9;
  }
}
