package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.assertRefused;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.mllib.util.MLUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressionModel;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.MetricLearner;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;

/** Columns as people have them: nested, named twice, or not readable at all. */
class ColumnsIT {
  /** Selects from rows whose label is a - b. */
  private static Dataset<Row> rows(String... columns) {
    return LocalSpark.spark()
        .range(0, 200, 1, 1)
        .selectExpr("rand(1) as a", "rand(2) as b")
        .selectExpr("*", "a - b as label")
        .selectExpr(columns);
  }

  private static TableRegressor regressor() {
    return new TableRegressor().setStructure("linear").setEffort("quick");
  }

  /** The label's deviation is 0.41, and 0.29 is left if either input is lost. */
  private static void assertLearned(Dataset<Row> out) {
    assertTrue(out.selectExpr("sqrt(avg(pow(prediction - label, 2)))").first().getDouble(0) < 0.05);
  }

  private static Dataset<Row> assembled(String... order) {
    return new VectorAssembler()
        .setInputCols(order)
        .setOutputCol("features")
        .transform(rows("*"))
        .select("features", "label");
  }

  @Test
  void aStructIsItsFieldsLessThoseWithARole() {
    Dataset<Row> data =
        rows(
            "struct(a, struct(b) as at, label as y, unhex('ff') as raw) as site",
            "struct(label as copy) as later",
            "1 as one");
    TableRegressionModel model =
        regressor().setLabelCol("site.y").setExcludeCols("later").fit(data);
    assertEquals(Set.of("site.a", "site.at.b"), model.columnImportances().keySet());
    assertLearned(model.transform(data).selectExpr("prediction", "site.y as label"));
    String notes = model.summary().notes().toString();
    assertTrue(
        notes.contains("constant: 'one'")
            && notes.contains("binary, which cannot be read: 'site.raw'"),
        notes);
  }

  @Test
  void namesThatSparkCannotTellApartAreFoundByPosition() {
    Dataset<Row> data = rows("a as t", "b as T", "1 as n", "b as n", "label");
    TableRegressionModel model = regressor().fit(data);
    assertLearned(model.transform(data));
    assertTrue(model.summary().notes().toString().contains("an earlier column: 'n (2)'"));
    assertRefused(() -> model.transform(rows("b as T")), "'t' does not exist");
  }

  @Test
  void aNameInBackticksIsTheColumnsOwn() {
    Dataset<Row> data = rows("a as `a.x`", "b as `b y`", "label");
    assertEquals(
        Set.of("a.x", "b y"),
        regressor().setInputCols("`a.x`", "`b y`").fit(data).columnImportances().keySet());
  }

  @Test
  void aTableRefusesAVectorInAnotherOrder() {
    TableRegressionModel model = regressor().fit(assembled("a", "b"));
    assertRefused(
        () -> model.transform(assembled("b", "a")), "another order", "'b' is at position 0");
    assertLearned(model.transform(rows("array(a, b) as features", "label")));
  }

  @Test
  void theStagesOnVectorsRefuseAnotherOrderAlsoOnceLoaded(@TempDir Path folder) throws IOException {
    Dataset<Row> data =
        assembled("a", "b").selectExpr("features", "cast(label > 0 as double) as label");
    for (PipelineStage stage :
        List.of(
            new Fastfood().setInputCol("features").setOutputCol("out").setNumComponents(16),
            new MetricLearner().setMaxIter(3),
            new FastfoodRegressor().setNumComponents(16).setSigma(1).setRegParam(0.1),
            new FastfoodClassifier().setNumComponents(16).setSigma(1).setRegParam(0.1))) {
      new Pipeline()
          .setStages(new PipelineStage[] {stage})
          .fit(data)
          .save(folder + "/" + stage.uid());
      PipelineModel loaded = PipelineModel.load(folder + "/" + stage.uid());
      assertEquals(200, loaded.transform(data).count());
      assertRefused(() -> loaded.transform(assembled("b", "a")), "another order");
    }
  }

  @Test
  void aLearnerTakesOlderVectorsAndVectorsInsideArrays() {
    Dataset<Row> data = assembled("a", "b");
    FastfoodRegressionModel model =
        new FastfoodRegressor()
            .setNumComponents(32)
            .setSigma(1)
            .setRegParam(1e-4)
            .fit(data.selectExpr("array(features) as features", "label"));
    assertLearned(model.transform(data));
    assertArrayEquals(
        LocalSpark.values(model.transform(data), "prediction"),
        LocalSpark.values(
            model.transform(MLUtils.convertVectorColumnsFromML(data, "features")), "prediction"));
  }

  @Test
  void aVectorOverTheLimitIsRefusedBeforeAnyJob() throws Throwable {
    Dataset<Row> data =
        assembled("a", "b")
            .withMetadata("features", new AttributeGroup("features", (1 << 22) + 1).toMetadata());
    assertEquals(
        0,
        LocalSpark.jobsStartedBy(
            () -> assertRefused(() -> regressor().fit(data), "over the limit of 4194304")));
  }
}
