package sparkfastfood.it;

import static org.apache.spark.sql.functions.expr;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;

/** Tables that are larger than the driver's sample. */
class DistributedTableIT {
  private static final double NOISE = 0.1;

  /** The truth is a product, which needs the kernel, plus an effect for each of ten shops. */
  private static Dataset<Row> products(int count, long seed) {
    Random random = new Random(seed);
    List<Row> rows = new ArrayList<>();
    for (int r = 0; r < count; r++) {
      double a = 2 * random.nextDouble() - 1;
      double b = 2 * random.nextDouble() - 1;
      int shop = random.nextInt(10);
      rows.add(
          RowFactory.create(
              a,
              b,
              "shop " + (char) ('a' + shop),
              3 * a * b + Math.sin(shop) + NOISE * random.nextGaussian()));
    }
    return LocalSpark.spark()
        .createDataFrame(rows, StructType.fromDDL("a double, b double, shop string, label double"));
  }

  private static double rmse(TableRegressionModel model, Dataset<Row> test) {
    return model
        .transform(test)
        .agg(expr("sqrt(avg(pow(prediction - label, 2)))"))
        .first()
        .getDouble(0);
  }

  @Test
  void theDistributedPathIsAsAccurateAsTheLocalOne() throws Throwable {
    Dataset<Row> train = products(2000, 1);
    Dataset<Row> test = products(2000, 2);
    TableRegressor regressor = new TableRegressor().setEffort("quick").setNumComponents(256);
    List<TableRegressionModel> models = new ArrayList<>();
    int localJobs = LocalSpark.jobsStartedBy(() -> models.add(regressor.fit(train)));
    int distributedJobs =
        LocalSpark.jobsStartedBy(() -> models.add(SmallSample.of(700, () -> regressor.fit(train))));

    assertTrue(distributedJobs > localJobs + 3, distributedJobs + " jobs against " + localJobs);
    double local = rmse(models.get(0), test);
    double distributed = rmse(models.get(1), test);
    // Without the kernel the error is 1, ten times the noise.
    assertTrue(local < 1.5 * NOISE, "local " + local);
    assertTrue(distributed < 1.15 * local, distributed + " against " + local);
  }
}
