package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.assertRefused;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.values;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.DecisionTreeRegressor;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.ml.FastfoodModel;
import sparkfastfood.ml.FastfoodPipeline;
import sparkfastfood.ml.MetricModel;

class FastfoodPipelineIT {
  @TempDir Path folder;

  /** One column is 10,000 times the other, and the label's deviation is about 50. */
  private static Dataset<Row> waves(int rows, int seed) {
    return spark()
        .range(0, rows, 1, 1)
        .selectExpr("array(4e4 * rand(%d), 4 * rand(%d)) AS x".formatted(seed, seed + 100))
        .selectExpr("x", "100 * sin(x[0] / 1e4) * cos(x[1]) AS label");
  }

  private static FastfoodPipeline small() {
    return new FastfoodPipeline().setNumComponents(64);
  }

  private static Transformer last(PipelineModel model) {
    return model.stages()[model.stages().length - 1];
  }

  @Test
  void rawColumnsAreScaledAndEverythingSavesAndLoads() throws IOException {
    Dataset<Row> data = waves(300, 1);
    LinearRegression learner = new LinearRegression().setFeaturesCol("x").setPredictionCol("y");
    new Pipeline()
        .setStages(new PipelineStage[] {small().setLearner(learner)})
        .save(folder + "/estimator");
    FastfoodPipeline loaded =
        (FastfoodPipeline) Pipeline.load(folder + "/estimator").getStages()[0];
    assertEquals(learner.uid(), loaded.getLearner().uid());

    PipelineModel model = loaded.fit(data);
    assertInstanceOf(MetricModel.class, model.stages()[0]);
    assertInstanceOf(FastfoodModel.class, model.stages()[1]);
    assertFalse(loaded.getLearner().isSet(learner.regParam()));
    Dataset<Row> predicted = model.transform(waves(100, 2));
    assertTrue(new RegressionEvaluator().setPredictionCol("y").evaluate(predicted) < 1);
    model.save(folder + "/model");
    assertArrayEquals(
        values(predicted, "y"),
        values(PipelineModel.load(folder + "/model").transform(waves(100, 2)), "y"));
  }

  @Test
  void theTunedPenaltyFollowsTheLabelsUnitAsMllibNeeds() {
    FastfoodPipeline stage = small().setSigma(0.3).setLearner(new LinearRegression());
    Dataset<Row> data = disc(100, 1);
    Dataset<Row> larger = data.selectExpr("features", "1e6 * label AS label");
    double ratio =
        ((LinearRegressionModel) last(stage.fit(larger))).getRegParam()
            / ((LinearRegressionModel) last(stage.fit(data))).getRegParam();
    // The folds follow a hash of the labels, so the search may end one of its steps of 4 away.
    assertEquals(Math.log(1e6), Math.log(ratio), Math.log(4));
  }

  @Test
  void whatIsSetIsKeptAndAGridReachesTheLearner() {
    LinearRegression learner = new LinearRegression().setMaxIter(7);
    FastfoodPipeline stage = small().setSigma(0.7).setLearner(learner);
    PipelineModel model = stage.fit(disc(100, 1), new ParamMap().put(learner.regParam(), 0.25));
    assertEquals(2, model.stages().length);
    assertEquals(0.7, ((FastfoodModel) model.stages()[0]).fittedSigma());
    assertEquals(0.25, ((LinearRegressionModel) last(model)).getRegParam());
    assertEquals(7, ((LinearRegressionModel) last(model)).getMaxIter());
    assertFalse(learner.isSet(learner.regParam()));

    double[] errors =
        new CrossValidator()
            .setEstimator(stage)
            .setEstimatorParamMaps(
                Stream.of(1e3, 1e-4)
                    .map(penalty -> new ParamMap().put(learner.regParam(), penalty))
                    .toArray(ParamMap[]::new))
            .setEvaluator(new RegressionEvaluator())
            .setNumFolds(2)
            .fit(disc(200, 1))
            .avgMetrics();
    assertTrue(errors[0] > 0.45 && errors[1] < 0.3, Arrays.toString(errors));
  }

  @Test
  void wideSparseRowsStaySparse() {
    Dataset<Row> data =
        LocalSpark.table(
            IntStream.range(0, 90)
                .mapToObj(
                    r ->
                        RowFactory.create(
                            Vectors.sparse(
                                1 << 24, new int[] {r % 2, 9 + r % 5}, new double[] {1, 1e3}),
                            (double) (r % 2)))
                .toList());
    PipelineModel model = small().setLearner(new LogisticRegression().setMaxIter(10)).fit(data);
    assertEquals("hashed", ((FastfoodModel) model.stages()[1]).getProjection());
    Row first = model.stages()[0].transform(data).first();
    assertInstanceOf(SparseVector.class, first.get(first.size() - 1));
    assertEquals(90, model.transform(data).where("prediction = label").count());
  }

  @Test
  void mistakesAreRefusedWithTheirRemedy() {
    assertRefused(() -> small().fit(disc(20, 1)), "setLearner", "LinearSVC");
    assertRefused(() -> small().setLearner(new DecisionTreeRegressor()), "DecisionTree", "by hand");
    FastfoodPipeline svc = small().setLearner(new LinearSVC());
    assertRefused(() -> svc.fit(waves(20, 1)), "'features' does not exist", "featuresCol");
    assertRefused(() -> svc.fit(disc(20, 1).where("label = 1")), "only the class 1");
    assertRefused(
        () ->
            svc.fit(spark().range(9).selectExpr("array(double('NaN')) AS features", "id AS label")),
        "NaN",
        "Impute");
  }
}
