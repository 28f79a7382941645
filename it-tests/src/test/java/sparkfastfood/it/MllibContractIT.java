package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static sparkfastfood.it.LocalSpark.LABELLED;
import static sparkfastfood.it.LocalSpark.assertRefused;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.values;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.MetricLearner;
import sparkfastfood.ml.TableClassifier;
import sparkfastfood.ml.TableEncoder;
import sparkfastfood.ml.TableRegressor;

/** What Spark's own suites ask of a stage, for each of ours. */
@Tag("slow")
class MllibContractIT {
  private static final String OUT = "out";

  @TempDir Path folder;

  static Stream<Estimator<?>> stages() {
    return Stream.of(
        new Fastfood().setNumComponents(16).setOutputCol(OUT),
        new FastfoodRegressor()
            .setNumComponents(16)
            .setSigma(1)
            .setRegParam(1e-3)
            .setCells("always")
            .setCellSize(40)
            .setNumPartitionings(2)
            .setPredictionCol(OUT),
        new FastfoodClassifier()
            .setNumComponents(16)
            .setSigma(1)
            .setRegParam(1e-3)
            .setProbabilityCol(OUT),
        new TableEncoder().setInputCols("features").setLabelCol("label").setOutputCol(OUT),
        new MetricLearner().setMaxIter(3).setOutputCol(OUT),
        new TableRegressor()
            .setInputCols("features")
            .setEffort("quick")
            .setNumComponents(16)
            .setPredictionCol(OUT),
        new TableClassifier()
            .setInputCols("features")
            .setEffort("quick")
            .setNumComponents(16)
            .setProbabilityCol(OUT));
  }

  private static double[] output(Estimator<?> stage, Dataset<Row> data) {
    return values(stage.fit(data).transform(disc(5, 2)), OUT);
  }

  private static String settings(Params stage) {
    return Stream.of(stage.params())
        .filter(stage::isDefined)
        .map(param -> param.name() + Arrays.deepToString(new Object[] {stage.getOrDefault(param)}))
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @MethodSource("stages")
  void paramsCopiesAndSchemasFollowTheConventions(Estimator<?> stage)
      throws ReflectiveOperationException {
    Dataset<Row> data = disc(60, 1);
    Model<?> model = stage.fit(data);
    for (PipelineStage one : List.<PipelineStage>of(stage, model)) {
      PipelineStage copy = one.copy(ParamMap.empty());
      assertEquals(
          one.getClass(), one.getClass().getMethod("copy", ParamMap.class).getReturnType());
      assertEquals(stage.uid() + settings(stage), copy.uid() + settings(copy));
      for (Param<?> param : one.params()) {
        assertEquals(one.uid(), param.parent());
        assertEquals(param, one.getClass().getMethod(param.name()).invoke(one));
      }
      assertArrayEquals(
          model.transform(data).columns(), one.transformSchema(data.schema()).fieldNames());
    }
    assertSame(stage, model.copy(ParamMap.empty()).parent());
    assertEquals(model.transformSchema(data.schema()), model.transform(data).schema());
    assertEquals(0, model.transform(data.drop("label").limit(0)).collectAsList().size());
    assertArrayEquals(
        values(model.transform(data), OUT),
        values(SerializationUtils.roundtrip(model).transform(data), OUT));
  }

  @ParameterizedTest
  @MethodSource("stages")
  @Tag("slow")
  void labelTypesAndPartitionsChangeNothing(Estimator<?> stage) {
    double[] expected = output(stage, disc(60, 1).coalesce(1));
    for (String type : List.of("byte", "long", "float", "decimal(10, 0)")) {
      assertArrayEquals(
          expected,
          output(
              stage,
              disc(60, 1).repartition(11).withColumn("label", functions.col("label").cast(type))),
          1e-4);
    }
  }

  @ParameterizedTest
  @MethodSource("stages")
  @Tag("slow")
  void savesLoadsAndStreams(Estimator<?> stage) throws Exception {
    Dataset<Row> data = disc(60, 1).coalesce(1);
    new Pipeline().setStages(new PipelineStage[] {stage}).save(folder + "/pipeline");
    Pipeline pipeline = Pipeline.load(folder + "/pipeline");
    assertEquals(settings(stage), settings(pipeline.getStages()[0]));
    PipelineModel model = pipeline.fit(data);
    model.save(folder + "/model");
    data.write().parquet(folder + "/in");
    StreamingQuery query =
        PipelineModel.load(folder + "/model")
            .transform(spark().readStream().schema(LABELLED).parquet(folder + "/in"))
            .writeStream()
            .format("memory")
            .queryName(stage.uid())
            .option("checkpointLocation", folder + "/state")
            .start();
    query.processAllAvailable();
    query.stop();
    assertArrayEquals(values(model.transform(data), OUT), values(spark().table(stage.uid()), OUT));
  }

  /** Connect's cache saves this way. The methods are new in Spark 4, so they are called by name. */
  @ParameterizedTest
  @MethodSource("stages")
  void savesToALocalFolder(Estimator<?> stage) throws ReflectiveOperationException {
    assumeFalse(spark().version().startsWith("3"));
    PipelineModel model = new Pipeline().setStages(new PipelineStage[] {stage}).fit(disc(60, 1));
    MethodUtils.invokeMethod(model.write(), "saveToLocal", folder + "/local");
    PipelineModel loaded =
        (PipelineModel)
            MethodUtils.invokeMethod(PipelineModel.read(), "loadFromLocal", folder + "/local");
    assertArrayEquals(
        values(model.transform(disc(5, 2)), OUT), values(loaded.transform(disc(5, 2)), OUT));
  }

  @ParameterizedTest
  @MethodSource("stages")
  void inputsMayBeNestedAndOutputsUnnamed(Estimator<?> stage) {
    double[] expected = output(stage, disc(60, 1));
    Function<Dataset<Row>, Dataset<Row>> nest =
        data -> data.selectExpr("struct(features) AS s", "label");
    for (String name : List.of("featuresCol", "inputCol", "inputCols")) {
      if (stage.hasParam(name)) {
        stage.set(
            stage.getParam(name), name.endsWith("s") ? new String[] {"s.features"} : "s.features");
      }
    }
    Model<?> model = stage.fit(nest.apply(disc(60, 1)));
    assertArrayEquals(expected, values(model.transform(nest.apply(disc(5, 2))), OUT));
    Stream.of("outputCol", "predictionCol", "rawPredictionCol", "probabilityCol")
        .filter(model::hasParam)
        .forEach(name -> model.set(model.getParam(name), ""));
    assertArrayEquals(
        new String[] {"s", "label"}, model.transform(nest.apply(disc(5, 2))).columns());
  }

  @Test
  @Tag("slow")
  void aTableEstimatorIsTunedByACrossValidator() {
    TableClassifier stage = new TableClassifier().setEffort("quick").setNumComponents(32);
    ParamMap[] grid =
        Stream.of("linear", "full")
            .map(structure -> new ParamMap().put(stage.structure(), structure))
            .toArray(ParamMap[]::new);
    double[] areas =
        new CrossValidator()
            .setEstimator(stage)
            .setEstimatorParamMaps(grid)
            .setEvaluator(new org.apache.spark.ml.evaluation.BinaryClassificationEvaluator())
            .setNumFolds(2)
            .setParallelism(2)
            .fit(disc(300, 1))
            .avgMetrics();
    assertTrue(areas[0] < 0.65 && areas[1] > 0.95, Arrays.toString(areas));
  }

  private static FastfoodClassifier classifier() {
    return new FastfoodClassifier().setNumComponents(64).setSigma(0.7).setRegParam(1e-4);
  }

  @Test
  void oneVsRestWorksWithAClassThatHasNoRows() {
    Dataset<Row> data =
        disc(150, 1)
            .withMetadata("label", NominalAttribute.defaultAttr().withNumValues(3).toMetadata());
    assertTrue(
        new OneVsRest()
                .setClassifier(classifier())
                .fit(data)
                .transform(disc(200, 2))
                .where("prediction = label")
                .count()
            > 180);
  }

  @Test
  void thresholdsOfTheWrongLengthStopTheFit() {
    assertRefused(
        () -> classifier().setThresholds(new double[] {1, 1, 1}).fit(disc(20, 1)),
        "thresholds",
        "3",
        "2");
  }

  @Test
  void aFitThatCannotFitInMemoryIsRefusedFirst() {
    assertRefused(
        () -> classifier().setNumComponents(1 << 22).fit(disc(20, 1)),
        "spark.driver.memory",
        "numComponents");
  }

  @Test
  void anUpstreamShuffleRunsOnce() {
    for (Estimator<?> stage :
        List.of(
            classifier(),
            new MetricLearner().setMaxIter(1),
            new Fastfood(),
            new TableEncoder().setOutputCol(OUT),
            new TableClassifier().setStructure("linear"))) {
      LongAccumulator reads = spark().sparkContext().longAccumulator();
      UDF1<Double, Boolean> count =
          label -> {
            reads.add(1);
            return true;
          };
      stage.fit(
          disc(60, 1)
              .localCheckpoint()
              .where(
                  functions
                      .udf(count, DataTypes.BooleanType)
                      .asNondeterministic()
                      .apply(functions.col("label")))
              .repartition(3));
      assertEquals(60, reads.value(), stage.uid());
    }
  }
}
