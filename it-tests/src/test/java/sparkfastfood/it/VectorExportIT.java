package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static sparkfastfood.it.LocalSpark.assertRefused;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.values;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.feature.MaxAbsScaler;
import org.apache.spark.ml.feature.Normalizer;
import org.apache.spark.ml.feature.StandardScaler;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodPipeline;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.FittedLearner;
import sparkfastfood.serve.Predictor;

/** Exports each kind of model on vectors, and compares it with Spark row by row. */
@Tag("slow")
class VectorExportIT {
  @TempDir Path folder;

  private static Dataset<Row> data(int classes) {
    Random random = new Random(1);
    return LocalSpark.table(
            Stream.generate(() -> new double[] {random.nextDouble(), 0, 50 * random.nextDouble()})
                .map(x -> RowFactory.create(Vectors.dense(x), Math.floor(classes * x[0])))
                .limit(50)
                .toList())
        .coalesce(1);
  }

  private static FastfoodPipeline pipeline() {
    return new FastfoodPipeline().setNumComponents(16).setStandardization("always").setSigma(1);
  }

  private static Pipeline after(PipelineStage scaler) {
    PipelineStage rest =
        new FastfoodPipeline()
            .setNumComponents(16)
            .setSigma(1)
            .setLearner(new LinearRegression().setFeaturesCol("scaled"));
    scaler.set(scaler.getParam("inputCol"), "features");
    scaler.set(scaler.getParam("outputCol"), "scaled");
    return new Pipeline().setStages(new PipelineStage[] {scaler, rest});
  }

  static Stream<Arguments> models() {
    double[] thresholds = {0.7, 0.1, 0.2};
    return Stream.of(
        Arguments.of(new FastfoodRegressor().setNumComponents(16), 3),
        Arguments.of(new FastfoodClassifier().setBasis("landmarks").setThresholds(thresholds), 3),
        Arguments.of(pipeline().setLearner(new LinearSVC().setMaxIter(3).setThreshold(0.4)), 2),
        Arguments.of(pipeline().setLearner(new LinearSVC().setMaxIter(2)), 3),
        Arguments.of(
            pipeline().setLearner(new LogisticRegression().setMaxIter(2).setThreshold(0.9)), 2),
        Arguments.of(
            pipeline().setLearner(new LogisticRegression().setMaxIter(2).setThresholds(thresholds)),
            3),
        Arguments.of(after(new StandardScaler().setWithMean(true)), 3),
        Arguments.of(after(new MaxAbsScaler()), 3));
  }

  private Predictor served(Transformer model) throws IOException {
    Path file = folder.resolve("model.zip");
    if (model instanceof FittedLearner learner) {
      learner.export(file.toString());
    } else {
      FastfoodPipeline.export((PipelineModel) model, file.toString());
    }
    return Predictor.load(file);
  }

  @ParameterizedTest
  @MethodSource("models")
  void theExportMatchesSpark(Estimator<?> estimator, int classes) throws IOException {
    Transformer model = estimator.fit(data(classes));
    Predictor predictor = served(model);
    Dataset<Row> output = model.transform(data(classes));
    List<String> columns = List.of(output.columns());
    for (Row row : output.collectAsList()) {
      Vector x = row.getAs("features");
      SparseVector sparse = x.toSparse();
      double expected = row.getAs("prediction");
      assertEquals(expected, predictor.predict(x.toArray()), 1e-9);
      assertEquals(expected, predictor.predict(3, sparse.indices(), sparse.values()), 1e-5);
      if (columns.contains("rawPrediction")) {
        assertArrayEquals(
            row.<Vector>getAs("rawPrediction").toArray(),
            predictor.rawPrediction(Map.of("features", x)),
            1e-9);
      }
      if (columns.contains("probability")) {
        assertArrayEquals(
            row.<Vector>getAs("probability").toArray(),
            predictor.probabilities(x.toArray()).values().stream().mapToDouble(p -> p).toArray(),
            1e-9);
      }
    }
  }

  @Test
  void aUdfCapturesAPredictorOrTakesItFromAKryoBroadcast() throws IOException {
    Transformer model = new FastfoodRegressor().setNumComponents(16).fit(data(3));
    Predictor predictor = served(model);
    JavaSparkContext context = new JavaSparkContext(spark().sparkContext());
    var kryo = context.env().serializer().newInstance();
    var tag = scala.reflect.ClassTag.<Predictor>apply(Predictor.class);
    // In local mode a broadcast is never deserialized, so this makes the copy that an executor
    // gets.
    Broadcast<Predictor> shared =
        context.broadcast(kryo.deserialize(kryo.serialize(predictor, tag), tag));
    for (UDF1<Vector, Double> udf :
        List.<UDF1<Vector, Double>>of(
            x -> predictor.predict(x.toArray()), x -> shared.value().predict(x.toArray()))) {
      Dataset<Row> both =
          model
              .transform(data(3))
              .withColumn(
                  "served",
                  functions.udf(udf, DataTypes.DoubleType).apply(functions.col("features")));
      assertArrayEquals(values(both, "prediction"), values(both, "served"));
    }
  }

  @Test
  void aPipelineThatCannotBeServedIsRefused() {
    assertRefused(
        () -> served(after(new Normalizer()).fit(data(2))), "Normalizer", "StandardScalerModel");
    PipelineStage[] unjoined = {
      new Fastfood().setNumComponents(4), new LinearRegression().setRegParam(1)
    };
    assertRefused(
        () -> served(new Pipeline().setStages(unjoined).fit(data(2))),
        "'features'",
        "feeds the next");
  }
}
