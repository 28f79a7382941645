package sparkfastfood.benchmarks.paper;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.benchmarks.BenchmarkSpark;
import sparkfastfood.benchmarks.Results;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodModel;

/**
 * The RBF kernel's error on points of the unit cube. Arguments: the seeds, and the numbers of
 * frequencies.
 */
public final class Approximation {
  private static final int POINTS = 4000;
  private static final int INPUTS = 10;

  private Approximation() {}

  public static void main(String[] args) throws IOException {
    Random random = new Random(0);
    List<Vector> points =
        Stream.generate(() -> Vectors.dense(random.doubles(INPUTS).toArray()))
            .limit(POINTS)
            .toList();
    try (SparkSession spark = BenchmarkSpark.start(2)) {
      Dataset<Row> data =
          BenchmarkSpark.labelled(
              spark, points.stream().map(point -> RowFactory.create(point, 0.0)).toList());
      double sigma = new Fastfood().fit(data).fittedSigma();
      for (String projection : List.of("fastfood", "orthogonal", "dense")) {
        for (String argument : List.of(args).subList(1, args.length)) {
          int frequencies = Integer.parseInt(argument);
          Fastfood fastfood =
              new Fastfood()
                  .setProjection(projection)
                  .setSigma(sigma)
                  .setNumComponents(2 * frequencies);
          for (int seed = 1; seed <= Integer.parseInt(args[0]); seed++) {
            double error = meanAbsoluteError(fastfood.setSeed(seed).fit(data), points);
            Results.print(
                "method",
                projection,
                "n",
                frequencies,
                "seed",
                seed,
                "sigma",
                sigma,
                "error",
                error);
          }
        }
      }
    }
  }

  /** Pairs each point with the one before it. */
  private static double meanAbsoluteError(FastfoodModel model, List<Vector> points) {
    Vector previous = points.get(points.size() - 1);
    Vector previousFeatures = model.transform(previous);
    double sum = 0;
    for (Vector point : points) {
      Vector features = model.transform(point);
      sum += Math.abs(features.dot(previousFeatures) - model.kernelValue(point, previous));
      previous = point;
      previousFeatures = features;
    }
    return sum / points.size();
  }
}
