package sparkfastfood.examples;

import java.util.List;
import org.apache.spark.ml.clustering.KMeans;
import org.apache.spark.ml.feature.PCA;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.stat.Summarizer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.ml.Fastfood;

/** Uses the features for kernel k-means, kernel PCA and a two-sample test. */
public final class OtherUsesExample {
  private OtherUsesExample() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("OtherUsesExample").getOrCreate();
    // A tight cluster within a wide ring. Their means are the same, so no line tells them apart.
    Dataset<Row> data =
        spark
            .range(0, 400, 1, 2)
            .selectExpr(
                "id % 2 = 0 AS inner",
                "if(id % 2 = 0, 0.3, 3) AS radius", "2 * pi() * rand(1) AS angle")
            .selectExpr("inner", "array(radius * cos(angle), radius * sin(angle)) AS x");

    Fastfood fastfood =
        new Fastfood().setInputCol("x").setOutputCol("phi").setSigma(1).setNumComponents(128);
    Dataset<Row> mapped = fastfood.fit(data).transform(data).cache();
    // Kernel k-means.
    Dataset<Row> clusters =
        new KMeans().setFeaturesCol("phi").setK(2).fit(mapped).transform(mapped);
    // Kernel PCA.
    Dataset<Row> components =
        new PCA().setInputCol("phi").setOutputCol("pc").setK(2).fit(mapped).transform(mapped);
    // The squared maximum mean discrepancy of two groups is the distance between their mean
    // features.
    List<Row> means =
        mapped.groupBy("inner").agg(Summarizer.mean(mapped.col("phi"))).collectAsList();
    double discrepancy = Vectors.sqdist(means.get(0).getAs(1), means.get(1).getAs(1));

    System.out.println("Squared discrepancy: " + discrepancy);
    clusters.groupBy("inner", "prediction").count().show();
    components.groupBy("inner").agg(Summarizer.mean(components.col("pc"))).show(false);
  }
}
