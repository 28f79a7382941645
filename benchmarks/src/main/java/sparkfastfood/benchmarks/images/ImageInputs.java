package sparkfastfood.benchmarks.images;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.benchmarks.BenchmarkSpark;
import sparkfastfood.benchmarks.baseline.Matrix;

/** One preprocessing, which executors apply to the images. */
record ImageInputs(String name, SparkSession spark, Broadcast<Preprocessing> preprocessing) {
  private static final int BATCH = 1000;

  Dataset<Row> of(List<Image> images) {
    JavaSparkContext context = new JavaSparkContext(spark.sparkContext());
    Broadcast<Preprocessing> shared = preprocessing;
    JavaRDD<Row> rows =
        context
            .parallelize(images, 1 + images.size() / BATCH)
            .glom()
            .flatMap(batch -> toRows(shared.value(), batch).iterator());
    return BenchmarkSpark.labelled(spark, rows).coalesce(context.defaultParallelism());
  }

  private static List<Row> toRows(Preprocessing preprocessing, List<Image> images) {
    Matrix inputs = preprocessing.apply(images);
    return IntStream.range(0, images.size())
        .mapToObj(
            j -> RowFactory.create(Vectors.dense(inputs.column(j)), (double) images.get(j).label()))
        .toList();
  }
}
