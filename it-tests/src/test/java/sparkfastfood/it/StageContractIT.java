package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.LABELLED;
import static sparkfastfood.it.LocalSpark.assertRefused;
import static sparkfastfood.it.LocalSpark.broadcastMark;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.discRows;
import static sparkfastfood.it.LocalSpark.jobsStartedBy;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.table;
import static sparkfastfood.it.LocalSpark.values;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sparkfastfood.ml.KernelModel;
import sparkfastfood.ml.KernelParams;

/** Every stage behaves as MLlib's own do. */
class StageContractIT {
  private static final Vector PROBE = Vectors.dense(0.3, 0);

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void paramsAreOwnedExplainedAndCopied(Stage stage) {
    Estimator<?> estimator = stage.quick("seed", 5L);
    Model<?> model = estimator.fit(disc(50, 1));
    for (PipelineStage original : List.<PipelineStage>of(estimator, model)) {
      PipelineStage copy =
          original.copy(new ParamMap().put(original.getParam("handleInvalid"), "skip"));
      assertEquals(estimator.uid(), copy.uid());
      assertEquals(5L, ((KernelParams) copy).getSeed());
      assertEquals("skip", ((KernelParams) copy).getHandleInvalid());
      assertEquals("error", ((KernelParams) original).getHandleInvalid());
      assertTrue(Stream.of(copy.params()).allMatch(param -> param.parent().equals(copy.uid())));
      assertTrue(copy.explainParams().contains("(default: 2048, current: 64)"));
    }
    assertSame(estimator, model.copy(ParamMap.empty()).parent());
  }

  @ParameterizedTest
  @EnumSource
  void transformIsLazyKeepsTheColumnsAndMatchesOneRow(Stage stage) throws Throwable {
    Dataset<Row> data =
        table(List.of(RowFactory.create(PROBE, 1.0), RowFactory.create(PROBE.toSparse(), 0.0)))
            .withColumn("a.b `c`", functions.lit(7));
    Model<?> model = stage.quick().fit(disc(50, 1));
    assertEquals(
        0,
        jobsStartedBy(
            () ->
                List.of(model.transform(data), stage.local(model, PROBE))
                    .forEach(result -> assertNotNull(result))));
    Dataset<Row> output = model.transform(data);
    assertEquals(model.transformSchema(data.schema()), output.schema());
    assertEquals(List.of(data.columns()), List.of(output.columns()).subList(0, 3));
    assertFalse(
        model
            .transform(data.localCheckpoint())
            .queryExecution()
            .executedPlan()
            .toString()
            .contains("Exchange"));
    double[] one = stage.local(model, PROBE);
    assertArrayEquals(
        DoubleStream.concat(Arrays.stream(one), Arrays.stream(one)).toArray(),
        values(output, stage.output));
  }

  @ParameterizedTest
  @EnumSource
  void takesArraysOfFloatsAndDoubles(Stage stage) {
    for (String type : List.of("float", "double")) {
      Dataset<Row> arrays =
          spark()
              .range(20)
              .selectExpr(
                  "CAST(array(id / 4, 0.5) AS array<" + type + ">) AS features", "id % 2 AS label");
      Model<?> model = stage.quick().fit(arrays);
      assertArrayEquals(
          stage.local(model, Vectors.dense(0, 0.5)),
          values(model.transform(arrays.limit(1)), stage.output));
    }
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void aThousandTransformsLeaveOneBroadcastAndSmallTasks(Stage stage) {
    Dataset<Row> data = disc(20, 1);
    Model<?> model = stage.quick("numComponents", 50_000).fit(data);
    long mark = broadcastMark();
    for (int i = 0; i < (stage == Stage.TRANSFORMER ? 1000 : 20); i++) {
      assertNotNull((i % 2 == 0 ? model : model.copy(ParamMap.empty())).transform(data));
    }
    assertEquals(mark + 2, broadcastMark());
    Dataset<Row> distributed = data.localCheckpoint();
    assertTrue(SerializationUtils.serialize(model).length > 400_000);
    assertTrue(
        SerializationUtils.serialize(model.transform(distributed).queryExecution().toRdd()).length
            < 100_000);
  }

  @ParameterizedTest
  @EnumSource
  void manyThreadsShareAModel(Stage stage) {
    Model<?> model = stage.quick().fit(disc(50, 1));
    List<Vector> rows = discRows(2000, 2).stream().map(row -> (Vector) row.get(0)).toList();
    Supplier<double[]> all =
        () ->
            rows.stream().flatMapToDouble(row -> Arrays.stream(stage.local(model, row))).toArray();
    double[] expected = all.get();
    List<CompletableFuture<double[]>> threads =
        Stream.generate(() -> CompletableFuture.supplyAsync(all, task -> new Thread(task).start()))
            .limit(8)
            .toList();
    threads.forEach(thread -> assertArrayEquals(expected, thread.join()));
  }

  @Test
  @Tag("slow")
  void aModelOutlivesItsContext() {
    List<Model<?>> models =
        Stream.of(Stage.values()).<Model<?>>map(stage -> stage.quick().fit(disc(50, 1))).toList();
    Function<Stage, double[]> output =
        stage ->
            values(
                models.get(List.of(Stage.values()).indexOf(stage)).transform(disc(5, 2)),
                stage.output);
    List<double[]> before = Stream.of(Stage.values()).map(output).toList();
    spark().stop();
    assertArrayEquals(before.toArray(), Stream.of(Stage.values()).map(output).toArray());
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void runsOnAStreamAheadOfVectorAssembler(Stage stage) throws Exception {
    Dataset<Row> data = disc(20, 1).coalesce(1);
    data.write().parquet(folder.resolve("in").toString());
    Model<?> model = stage.quick().fit(data);
    Dataset<Row> stream =
        model.transform(
            spark().readStream().schema(LABELLED).parquet(folder.resolve("in").toString()));
    StreamingQuery query =
        new VectorAssembler()
            .setInputCols(new String[] {stage.output})
            .setOutputCol("all")
            .transform(stream)
            .writeStream()
            .format("memory")
            .queryName(stage.name())
            .option("checkpointLocation", folder.resolve("state").toString())
            .start();
    query.processAllAvailable();
    query.stop();
    assertArrayEquals(
        values(model.transform(data), stage.output), values(spark().table(stage.name()), "all"));
  }

  /** A σ of 0.01 can only memorise, so validation must prefer 0.7. */
  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void worksUnderAParallelCrossValidator(Stage stage) {
    Estimator<?> estimator = stage.estimator();
    PipelineStage[] stages =
        stage == Stage.TRANSFORMER
            ? new PipelineStage[] {
              estimator, new LinearRegression().setFeaturesCol("phi").setRegParam(1e-3)
            }
            : new PipelineStage[] {estimator};
    ParamMap[] grid =
        new ParamGridBuilder()
            .addGrid(((KernelParams) estimator).sigma(), new double[] {0.01, 0.7})
            .build();
    CrossValidatorModel best =
        new CrossValidator()
            .setEstimator(new Pipeline().setStages(stages))
            .setEstimatorParamMaps(grid)
            .setEvaluator(new RegressionEvaluator())
            .setNumFolds(2)
            .setParallelism(2)
            .fit(disc(300, 1));
    assertEquals(0.7, ((KernelModel) ((PipelineModel) best.bestModel()).stages()[0]).fittedSigma());
  }

  @ParameterizedTest
  @EnumSource
  void badColumnsAndParamsAreNamed(Stage stage) {
    Dataset<Row> data = disc(20, 1);
    assertRefused(
        () -> stage.quick().fit(data.drop("features")), "'features' does not exist", "label");
    assertRefused(
        () -> stage.quick().fit(data.withColumn("features", functions.lit("text"))),
        "'features' has type string");
    assertRefused(
        () ->
            stage
                .quick()
                .fit(data.withColumn(stage.output.toUpperCase(Locale.ROOT), functions.lit(1))),
        "'" + stage.output + "' already exists");
    assertRefused(() -> stage.estimator().fit(data.limit(0)), "empty", "'features'");
    assertRefused(
        () -> stage.with("numComponents", Integer.MAX_VALUE),
        "numComponents",
        "2147483647",
        "1 to 4194304");
    assertRefused(() -> stage.with("sigma", Double.NaN), "sigma", "NaN");
    assertRefused(() -> stage.with("kernel", "gauss"), "kernel", "gauss", "rbf");
    assertRefused(() -> stage.quick("gamma", 1.0).fit(data), "sigma and gamma");
    assertRefused(() -> stage.with("nu", 1.0).fit(data), "nu", "rbf would ignore");
    assertRefused(() -> stage.with("kernel", "dotProduct").fit(data), "coefficients");
    assertRefused(
        () -> stage.with("kernel", "bessel", "projection", "hashed").fit(data),
        "does not work with");
    assertRefused(
        () ->
            stage
                .quick()
                .fit(
                    table(
                        List.of(
                            RowFactory.create(
                                Vectors.sparse(Integer.MAX_VALUE, new int[0], new double[0]),
                                1.0)))),
        "2147483647",
        // The learners turn to the hashed projection, which has the higher limit.
        stage == Stage.TRANSFORMER ? "4194304" : "1073741824");
  }

  @ParameterizedTest
  @EnumSource
  void badRowsFollowHandleInvalid(Stage stage) {
    Map<String, Vector> bad = new LinkedHashMap<>();
    bad.put("size 3", Vectors.dense(1, 2, 3));
    bad.put("null", null);
    bad.put("NaN", Vectors.dense(1, Double.NaN));
    bad.put(
        "-Infinity at index 1",
        Vectors.sparse(2, new int[] {1}, new double[] {Double.NEGATIVE_INFINITY}));
    bad.put("too large", Vectors.dense(1e300, 0));
    Model<?> strict = stage.quick().fit(disc(20, 1));
    List<Row> mixed = new ArrayList<>();
    bad.forEach(
        (message, vector) -> {
          Row row = RowFactory.create(vector, 1.0);
          assertRefused(
              () -> strict.transform(table(List.of(row))).collect(),
              "'features'",
              message,
              "handleInvalid");
          assertRefused(
              () -> stage.estimator().fit(disc(20, 1).union(table(List.of(row)))),
              "'features'",
              message);
          assertRefused(() -> stage.local(strict, vector), message);
          mixed.add(row);
        });
    mixed.addAll(discRows(20, 1));
    assertArrayEquals(
        values(strict.transform(disc(20, 1)), stage.output),
        values(
            stage.quick("handleInvalid", "skip").fit(table(mixed)).transform(table(mixed)),
            stage.output),
        1e-3);
    List<Row> kept =
        stage
            .quick("handleInvalid", "keep")
            .fit(table(mixed))
            .transform(table(mixed))
            .select(stage.output)
            .collectAsList();
    assertEquals(
        IntStream.range(0, 25).mapToObj(i -> i < 5).toList(),
        kept.stream().map(row -> row.isNullAt(0)).toList());
  }
}
