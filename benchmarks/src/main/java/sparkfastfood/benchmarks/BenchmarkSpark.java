package sparkfastfood.benchmarks;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Spark on this machine's loopback. */
public final class BenchmarkSpark {
  private BenchmarkSpark() {}

  public static SparkSession start(int cores) {
    return SparkSession.builder()
        .master("local[" + cores + "]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", cores)
        .getOrCreate();
  }

  public static Dataset<Row> labelled(SparkSession spark, List<Row> rows) {
    return labelled(spark, new JavaSparkContext(spark.sparkContext()).parallelize(rows));
  }

  public static Dataset<Row> labelled(SparkSession spark, JavaRDD<Row> rows) {
    // Checkpointed, or every task would carry its rows from the driver again.
    return spark
        .createDataFrame(
            rows,
            new StructType()
                .add("features", SQLDataTypes.VectorType())
                .add("label", DataTypes.DoubleType))
        .localCheckpoint();
  }
}
