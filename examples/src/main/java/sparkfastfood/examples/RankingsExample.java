package sparkfastfood.examples;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.FastfoodRegressor;

/**
 * Learns a score of rankings. Written as permutation matrices, two rankings have as their dot
 * product the number of items that they put in the same place, so a dot-product kernel is a kernel
 * on the symmetric group. Its square term sees pairs of items, which a linear model cannot.
 */
public final class RankingsExample {
  private static final int ITEMS = 7;

  private RankingsExample() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("RankingsExample").getOrCreate();
    Random random = new Random(1);
    Dataset<Row> training = rankings(spark, random);
    Dataset<Row> test = rankings(spark, random);

    FastfoodRegressor regressor =
        new FastfoodRegressor()
            .setKernel("dotProduct")
            .setCoefficients(new double[] {1, 1, 1})
            .setNumComponents(1024);

    RegressionEvaluator rmse = new RegressionEvaluator();
    System.out.println(
        "Linear test RMSE: "
            + rmse.evaluate(
                new LinearRegression().setRegParam(1e-6).fit(training).transform(test)));
    System.out.println(
        "Kernel test RMSE: " + rmse.evaluate(regressor.fit(training).transform(test)));
  }

  /** The score is the number of items ranked directly ahead of their successor. */
  private static Dataset<Row> rankings(SparkSession spark, Random random) {
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < 1500; row++) {
      List<Integer> places = IntStream.range(0, ITEMS).boxed().collect(Collectors.toList());
      Collections.shuffle(places, random);
      double[] matrix = new double[ITEMS * ITEMS];
      double score = 0;
      for (int item = 0; item < ITEMS; item++) {
        matrix[item * ITEMS + places.get(item)] = 1;
        score += item > 0 && places.get(item) == places.get(item - 1) + 1 ? 1 : 0;
      }
      rows.add(RowFactory.create(Vectors.dense(matrix), score));
    }
    return spark.createDataFrame(
        rows,
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("label", DataTypes.DoubleType));
  }
}
