package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.assertRefused;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.values;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.TableClassificationModel;
import sparkfastfood.ml.TableClassifier;
import sparkfastfood.ml.TableNote;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;
import sparkfastfood.ml.TableSummary;

/**
 * The table estimators on later rows, new groups and awkward labels. Each label's noise is known.
 */
@Tag("simd")
class TablesInUseIT {
  /**
   * Columns of SQL over id, a uniform x and a normal e. Each may use those before it, and those
   * named _ are dropped.
   */
  static Dataset<Row> table(int from, int to, String... columns) {
    Dataset<Row> rows =
        spark()
            .range(from, to, 1, 1)
            .selectExpr(
                "id", "rand(%d) AS x".formatted(from + 1), "randn(%d) AS e".formatted(from + 7777));
    for (String column : columns) {
      rows = rows.selectExpr("*", column);
    }
    return rows.drop("id", "e", "_").localCheckpoint();
  }

  static double rmse(FittedTable<?> model, Dataset<Row> rows) {
    return Math.sqrt(mean(model.transform(rows), "pow(prediction - label, 2)"));
  }

  static double mean(Dataset<Row> rows, String expression) {
    return rows.selectExpr("avg(double(" + expression + "))").first().getDouble(0);
  }

  private static TableNote note(FittedTable<?> model, String param) {
    return model.summary().notes().stream()
        .filter(note -> note.param().equals(param))
        .findFirst()
        .orElseThrow(() -> new AssertionError(model.summary().notes()));
  }

  @Test
  void aLinearLawHoldsBeyondTheTrainingRangeButAWildCellDoesNoHarm() {
    TableRegressionModel model =
        new TableRegressor()
            .fit(table(0, 600, "rand(3) AS z", "30 * x + sin(9 * z) + 0.3 * e - 9 AS label"));
    Dataset<Row> beyond =
        table(600, 900, "rand(4) AS z")
            .selectExpr("x + 1 AS x", "z", "30 * (x + 1) + sin(9 * z) - 9 AS label");
    assertTrue(rmse(model, beyond) < 1, "A model that levels off has 17.");
    assertTrue(
        Math.abs(values(model.transform(beyond.selectExpr("1e12 AS x", "z")), "prediction")[0])
            < 300);
  }

  @Test
  void aTrendIsFoundWithNoFlagAndScoredOnLaterRows() {
    String[] columns = {
      "date_add(date '2021-01-01', int(id)) AS day",
      "0.05 * id + 3 * int(id % 7 = 0) + x + e AS label"
    };
    TableRegressionModel model = new TableRegressor().fit(table(0, 800, columns));
    assertTrue(
        rmse(model, table(800, 1000, columns)) < 1.25,
        "The noise is 1, and the last level alone has 6.");
    assertEquals(
        List.of("later rows", "rows like the training rows"),
        model.summary().validations().stream().map(TableSummary.Validation::use).toList());
  }

  @Test
  void fewRowsDoNoHarm() {
    String[] columns = {"rand(3) AS z", "rand(4) AS idle", "3 * x - 2 * z + 0.2 * e AS label"};
    // Least squares on 30 rows expects 0.2 √(1 + 4/26) = 0.215.
    assertTrue(
        rmse(new TableRegressor().fit(table(0, 30, columns)), table(30, 1030, columns)) < 0.27);
  }

  @Test
  void newCustomersAreScoredAsNew() {
    String[] columns = {
      "concat('c', id div 20) AS customer",
      "pmod(hash(customer), 9973) / 9973D AS age",
      "3.46 * pmod(hash(customer, 1), 997) / 997D + 2 * x + 0.2 * e - 5 AS label"
    };
    Dataset<Row> known = table(0, 3000, columns);
    TableRegressionModel model = new TableRegressor().setGroupCol("customer").fit(known);
    // A customer's own level has a deviation of 1, and 30 customers judge.
    assertEquals(1.02, rmse(model, table(3000, 9000, columns)), 0.1);
    assertEquals(1.02, model.summary().scores().get("rmse"), 0.3);
    assertEquals(
        "customer", note(new TableRegressor().setEffort("quick").fit(known), "groupCol").value());
  }

  @Test
  void markedRowsAreTheOnesThatJudge() {
    Dataset<Row> data = table(0, 600, "id >= 500 AS judges", "x + if(judges, 2, 0.1) * e AS label");
    TableSummary.Validation scored =
        new TableRegressor()
            .setValidationIndicatorCol("judges")
            .fit(data)
            .summary()
            .validations()
            .get(0);
    assertEquals(100, scored.rows());
    assertEquals(2, scored.scores().get("rmse"), 4 * 2 / Math.sqrt(200));
  }

  @Test
  void aLongTailGetsItsMeanAndIntervalsThatGrowWithIt() {
    String label = "exp(4 * x + 0.6 * e) AS label";
    TableRegressionModel model =
        new TableRegressor().setLowerCol("lower").setUpperCol("upper").fit(table(0, 3000, label));
    Dataset<Row> out = model.transform(table(3000, 9000, label));
    assertEquals("gamma", model.summary().family());
    assertEquals(0, out.where("lower < 0").count());
    assertEquals(1, mean(out, "prediction / exp(4 * x + 0.18)"), 0.05);
    assertEquals(0.95, mean(out, "label BETWEEN lower AND upper"), 0.03);
    assertEquals(0.95, mean(out.where("x > 0.8"), "label BETWEEN lower AND upper"), 0.05);
    assertEquals(
        0.5,
        mean(
            model.setCoverage(0.5).transform(table(3000, 9000, label)),
            "label BETWEEN lower AND upper"),
        0.07);
  }

  @Test
  void countsAreInProportionToTheirExposure() {
    // Twelve trials, each with a chance in proportion to the years.
    String[] columns = {
      "1 + id % 4 AS years",
      "size(filter(sequence(1, 12), i -> pmod(hash(id, i), 10000) < 10000 * years * exp(x) / 40)) AS label"
    };
    TableRegressionModel model =
        new TableRegressor()
            .setFamily("poisson")
            .setExposureCol("years")
            .setLowerCol("lower")
            .fit(table(0, 3000, columns));
    Dataset<Row> out = model.transform(table(3000, 4000, columns));
    assertEquals(0, mean(out, "abs(prediction / (0.3 * years * exp(x)) - 1)"), 0.05);
    assertEquals(0, out.where("lower < 0").count());
    assertRefused(
        () -> new TableRegressor().setFamily("poisson").fit(table(0, 50, "e AS label")),
        "poisson",
        "gaussian");
  }

  @Test
  void aValueMissingOnlyInNewRowsIsFilledFromAnother() {
    String[] columns = {"x + 0.03 * e AS twin", "5 * x AS label"};
    TableRegressionModel model =
        new TableRegressor().setEffort("quick").fit(table(0, 1000, columns));
    assertTrue(
        rmse(model, table(1000, 1500, columns).withColumn("x", functions.expr("double(null)")))
            < 0.2,
        "The twin tells 5x within 0.15, and the mean within 1.44.");
  }

  @Test
  void aColumnThatGivesTheLabelAwayIsNamed() {
    Dataset<Row> data =
        table(
            0,
            600,
            "if(x + e > 1, 'lost', 'kept') AS label",
            "if(label = 'lost', concat('reason ', id % 3), 'none') AS outcome");
    assertEquals(
        "outcome", note(new TableClassifier().setEffort("quick").fit(data), "excludeCols").value());
  }

  @Test
  void aClassThatIsNeverPredictedGetsAThreshold() {
    String label = "if(rand(9) < 0.25 * pow(x, 4), 'broken', 'fine') AS label";
    TableClassificationModel model =
        new TableClassifier().setEffort("quick").fit(table(0, 3000, label));
    Dataset<Row> fresh = table(3000, 4000, label);
    assertEquals(0, mean(model.transform(fresh), "prediction = 'broken'"));
    model.setThreshold(Double.parseDouble(note(model, "threshold").value()));
    assertTrue(
        mean(model.transform(fresh).where("label = 'broken'"), "prediction = 'broken'") > 0.3);
  }

  @Test
  void aModelNoBetterThanALinearOneSaysSo() {
    TableSummary summary =
        new TableRegressor().setEffort("quick").fit(table(0, 1500, "x + e AS label")).summary();
    assertTrue(summary.notes().toString().contains("no better than a linear"), summary.toString());
  }

  @Test
  void rowsOfWeightZeroChangeNothing() {
    Dataset<Row> data = table(0, 300, "1D AS w", "sin(6 * x) + 0.1 * e AS label");
    TableRegressor stage = new TableRegressor().setEffort("quick").setWeightCol("w");
    assertArrayEquals(
        values(stage.fit(data).transform(data), "prediction"),
        values(
            stage.fit(data.union(data.selectExpr("1000 * x", "0D", "-1e6"))).transform(data),
            "prediction"));
  }

  @Test
  void effectsAndDriftAreDataFrames() {
    Dataset<Row> data =
        table(0, 500, "concat('k', id % 3) AS kind", "4 * x + id % 3 + 0.05 * e AS label");
    TableRegressionModel model = new TableRegressor().setEffort("quick").fit(data);
    assertEquals(List.of("x", "kind"), List.copyOf(model.columnImportances().keySet()));
    assertEquals(
        0,
        mean(model.effects(data).where("column = 'x'"), "abs(prediction - 4 * value - 1)"),
        0.15);
    Row drift = model.drift(data.selectExpr("x", "'new' AS kind")).where("drifted").first();
    assertEquals(
        List.of("kind", 500L), List.<Object>of(drift.getAs("column"), drift.getAs("unseen")));
  }
}
