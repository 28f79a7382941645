package sparkfastfood.benchmarks.images;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.benchmarks.Holdout;
import sparkfastfood.benchmarks.LocalSpark;
import sparkfastfood.benchmarks.baseline.Matrix;

/** An image set after one preprocessing, in Spark. */
record Inputs(String name, Dataset<Row> fitted, Dataset<Row> validation, Dataset<Row> test) {
  private static final int BATCH = 1000;

  static Inputs of(
      SparkSession spark,
      String name,
      Preprocessing preprocessing,
      Holdout<Image> training,
      List<Image> test) {
    JavaSparkContext context = new JavaSparkContext(spark.sparkContext());
    Broadcast<Preprocessing> shared = context.broadcast(preprocessing);
    Function<List<Image>, Dataset<Row>> prepare =
        images ->
            LocalSpark.labelled(
                    spark,
                    context
                        .parallelize(images, 1 + images.size() / BATCH)
                        .glom()
                        .flatMap(batch -> toRows(shared.value(), batch).iterator()))
                .coalesce(context.defaultParallelism());
    return new Inputs(
        name,
        prepare.apply(training.fitted()),
        prepare.apply(training.validation()),
        prepare.apply(test));
  }

  private static List<Row> toRows(Preprocessing preprocessing, List<Image> images) {
    Matrix inputs = preprocessing.apply(images);
    return IntStream.range(0, images.size())
        .mapToObj(
            j -> RowFactory.create(Vectors.dense(inputs.column(j)), (double) images.get(j).label()))
        .toList();
  }

  Dataset<Row> training() {
    return fitted.union(validation).coalesce(fitted.rdd().getNumPartitions());
  }
}
