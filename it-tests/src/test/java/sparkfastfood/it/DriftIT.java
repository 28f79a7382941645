package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.spark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.ml.ColumnDrift;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;

class DriftIT {
  private static TableRegressionModel model;

  private static Dataset<Row> stones(int rows, int seed) {
    return spark()
        .range(0, rows, 1, 2)
        .selectExpr(
            "exp(0.5 * randn(%d)) AS size".formatted(10 * seed),
            "concat('cut ', floor(4 * rand(%d))) AS cut".formatted(10 * seed + 3),
            "id AS day")
        .selectExpr("*", "size + 0.1 * int(cut = 'cut 0') + 1e-4 * day AS label");
  }

  @BeforeAll
  static void fitAndReload(@TempDir Path folder) throws IOException {
    new TableRegressor()
        .setStructure("linear")
        .setTimeCol("day")
        .fit(stones(1000, 1))
        .save(folder + "/model");
    model = TableRegressionModel.load(folder + "/model");
  }

  private static List<String> flagged(Dataset<Row> data) {
    return model
        .drift(data)
        .where("drifted")
        .select("column")
        .as(Encoders.STRING())
        .collectAsList();
  }

  @Test
  void shiftsAmongOrdinaryValuesAreFlagged() {
    Dataset<Row> fresh = stones(1000, 2);
    assertEquals(
        List.of("size", "prediction"),
        flagged(fresh.withColumn("size", functions.expr("2 * size"))));
    assertEquals(List.of("size", "prediction"), flagged(fresh.where("size > 1.5")));
    assertEquals(List.of("cut"), flagged(fresh.where("cut = 'cut 2'")));
  }

  @Test
  void freshRowsAreNotFlaggedThoughTheyCoverLittleOfTheTime() {
    for (int rows : new int[] {0, 3, 40, 400}) {
      assertEquals(List.of(), flagged(stones(rows, 3 + rows)));
    }
  }

  @Test
  void anEvaluationHasTheSameDrift() {
    Dataset<Row> fresh = stones(300, 4);
    List<ColumnDrift> drift = model.evaluate(fresh).drift();
    assertEquals(model.inspector().drift(fresh), drift);
    assertTrue(drift.get(3).isPrediction() && drift.get(3).psi() > 0, drift.toString());
  }
}
