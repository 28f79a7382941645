package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.assertRefused;
import static sparkfastfood.it.LocalSpark.broadcastMark;
import static sparkfastfood.it.LocalSpark.broadcastsSince;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.discRows;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.table;
import static sparkfastfood.it.LocalSpark.values;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodClassificationModel;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodModel;
import sparkfastfood.ml.FastfoodRegressionModel;
import sparkfastfood.ml.FastfoodRegressor;

class LearnersIT {
  private static final Vector PROBE = Vectors.dense(0.3, -0.2);

  /** More rows than the sample holds, so the passes run on the executors. */
  private static Dataset<Row> large() {
    return spark()
        .range(0, 80_000, 1, 3)
        .selectExpr("array(sin(id), cos(id * id)) AS features")
        .selectExpr(
            "features",
            "double(features[0] > features[1] * features[1]) AS label",
            "1 + features[0] AS w");
  }

  @Test
  @Tag("simd")
  void distributedPassesMatchMllibsNormalEquations() {
    Dataset<Row> data = large();
    FastfoodRegressionModel fused =
        new FastfoodRegressor()
            .setNumComponents(32)
            .setSigma(1)
            .setRegParam(1e-3)
            .setPrecision("double")
            .setWeightCol("w")
            .fit(data);
    // The learner centres the rows, which turns each cosine and sine together and changes no fit.
    FastfoodModel map =
        new Fastfood().setOutputCol("phi").setNumComponents(32).setSigma(1).fit(data);
    Row moments = data.selectExpr("sum(w * label) / sum(w)").first();
    double deviation = Math.sqrt(moments.getDouble(0) * (1 - moments.getDouble(0)));
    LinearRegressionModel linear =
        new LinearRegression()
            .setFeaturesCol("phi")
            .setWeightCol("w")
            .setStandardization(false)
            .setRegParam(1e-3 * deviation)
            .fit(map.transform(data));
    assertEquals(linear.predict(map.transform(PROBE)), fused.predict(PROBE), 1e-8);
    assertTrue(fused.summary().converged());
  }

  @Test
  @Tag("slow")
  void whatWasCachedAndBroadcastIsReleasedEvenOnFailure() throws InterruptedException {
    Set<Integer> cached =
        Set.copyOf(new JavaSparkContext(spark().sparkContext()).getPersistentRDDs().keySet());
    long mark = broadcastMark();
    FastfoodClassifier classifier =
        new FastfoodClassifier().setNumComponents(64).setSigma(1).setRegParam(1e-3).setMaxIter(3);
    assertFalse(classifier.fit(large()).summary().converged());
    assertRefused(
        () -> classifier.fit(large().withColumn("label", functions.lit(1))), "single class");
    assertTrue(
        cached.containsAll(
            new JavaSparkContext(spark().sparkContext()).getPersistentRDDs().keySet()));
    // Spark drops them in the background.
    Supplier<Long> held =
        () ->
            broadcastsSince(mark).stream()
                .filter(
                    value ->
                        value instanceof double[]
                            || value.getClass().getName().startsWith("sparkfastfood"))
                .count();
    for (int wait = 0; wait < 100 && held.get() > 0; wait++) {
      Thread.sleep(100);
    }
    assertEquals(0, held.get());
  }

  @ParameterizedTest
  @EnumSource(names = {"REGRESSOR", "CLASSIFIER"})
  void aWeightCountsAsCopiesAndZeroAsNone(Stage stage) {
    Dataset<Row> weighted =
        disc(40, 1)
            .withColumn("w", functions.lit(2))
            .union(disc(40, 2).withColumn("w", functions.lit(1)))
            .union(disc(40, 3).withColumn("w", functions.lit(0)));
    double[] expected =
        stage.local(stage.quick().fit(disc(40, 1).union(disc(40, 1)).union(disc(40, 2))), PROBE);
    assertArrayEquals(
        expected, stage.local(stage.quick("weightCol", "w").fit(weighted), PROBE), 1e-3);
  }

  @ParameterizedTest
  @EnumSource(names = {"REGRESSOR", "CLASSIFIER"})
  void badLabelsAndWeightsAreNamed(Stage stage) {
    Dataset<Row> data = disc(20, 1);
    List<String> labels =
        stage == Stage.CLASSIFIER
            ? List.of("null", "NaN", "-1.0", "0.5")
            : List.of("null", "NaN", "Infinity");
    for (String label : labels) {
      assertRefused(
          () ->
              stage
                  .quick()
                  .fit(
                      data.withColumn(
                          "label",
                          functions.lit(label.equals("null") ? null : label).cast("double"))),
          "'label'",
          label);
    }
    assertRefused(
        () -> stage.quick().fit(data.withColumn("label", functions.lit("yes"))),
        "'label' has type string");
    assertRefused(
        () -> stage.quick("weightCol", "w").fit(data.withColumn("w", functions.lit(-2))),
        "'w'",
        "-2");
    assertRefused(
        () -> stage.quick("weightCol", "w").fit(data.withColumn("w", functions.lit(0))),
        "'w'",
        "zero");
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "squaredHinge", "squared"})
  void tunesItselfAndClassifies(String loss) {
    Function<Dataset<Row>, Dataset<Row>> rings =
        data ->
            data.withColumn(
                "label",
                functions
                    .udf(
                        (UDF1<Vector, Double>) x -> Math.floor(2 * Vectors.norm(x, 2)),
                        DataTypes.DoubleType)
                    .apply(functions.col("features")));
    FastfoodClassificationModel model =
        new FastfoodClassifier().setNumComponents(128).setLoss(loss).fit(rings.apply(disc(900, 1)));
    assertEquals(3, model.numClasses());
    assertTrue(model.fittedSigma() > 0 && model.fittedRegParam() > 0);
    assertTrue(
        new MulticlassClassificationEvaluator()
                .setMetricName("accuracy")
                .evaluate(model.transform(rings.apply(disc(500, 2))))
            > 0.93);

    Dataset<Row> biased = model.setThresholds(new double[] {1, 1e-4, 1}).transform(disc(100, 2));
    assertArrayEquals(
        discRows(100, 2).stream().mapToDouble(row -> model.predict((Vector) row.get(0))).toArray(),
        values(biased, "prediction"));
  }

  @Test
  void separableClassesWithNoPenaltyStayFinite() {
    FastfoodClassificationModel model =
        new FastfoodClassifier()
            .setNumComponents(256)
            .setSigma(0.5)
            .setRegParam(0)
            .fit(disc(60, 1));
    assertArrayEquals(
        values(disc(60, 1), "label"), values(model.transform(disc(60, 1)), "prediction"));
    assertEquals(1, Arrays.stream(model.predictProbability(PROBE).toArray()).sum(), 1e-12);
  }

  @Test
  void theVarianceIsAskedForBeforeFitting() {
    FastfoodRegressor regressor =
        new FastfoodRegressor().setNumComponents(64).setSigma(1).setRegParam(1e-4);
    Dataset<Row> probe = table(List.of(RowFactory.create(PROBE, 0.0)));
    assertRefused(
        () -> regressor.fit(disc(50, 1)).setVarianceCol("v").transform(probe),
        "without varianceCol");
    FastfoodRegressionModel model = regressor.setVarianceCol("v").fit(disc(50, 1));
    assertEquals(model.predictVariance(PROBE), values(model.transform(probe), "v")[0]);
  }
}
