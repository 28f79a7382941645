package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.values;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.ml.FastfoodRegressionModel;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.MetricLearner;
import sparkfastfood.ml.TableClassificationModel;
import sparkfastfood.ml.TableEncoder;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.serve.Predictor;

/**
 * Models saved in each format version, with the output that they gave then. They are never changed:
 * a new version adds a folder, which running with -Dfastfood.writeFixtures=true fills.
 */
class FixtureIT {
  private static final Path FIXTURES = Path.of("src/test/resources/saved-models");
  private static final Path CURRENT = FIXTURES.resolve("v3");
  private static final Vector PROBE = Vectors.dense(0.3, -0.2);

  /** Between them, every kernel's and every projection's arrays. */
  static Stream<Arguments> fixtures() {
    return Stream.of(
        Arguments.of(Stage.TRANSFORMER, "rbf", "fastfood"),
        Arguments.of(Stage.TRANSFORMER, "matern", "hashed"),
        Arguments.of(Stage.TRANSFORMER, "rationalQuadratic", "fourier"),
        Arguments.of(Stage.TRANSFORMER, "bessel", "dct"),
        Arguments.of(Stage.TRANSFORMER, "polynomial", "dense"),
        Arguments.of(Stage.TRANSFORMER, "directPolynomial", "fastfood"),
        Arguments.of(Stage.TRANSFORMER, "localized", "fastfood"),
        Arguments.of(Stage.TRANSFORMER, "rbf", "shared"),
        Arguments.of(Stage.REGRESSOR, "rbf", "orthogonal"),
        Arguments.of(Stage.CLASSIFIER, "rbf", "fastfood"));
  }

  private static double[] output(Stage stage, Model<?> model) {
    DoubleStream variance =
        model instanceof FastfoodRegressionModel regression
            ? DoubleStream.of(regression.predictVariance(PROBE))
            : DoubleStream.empty();
    return DoubleStream.concat(Arrays.stream(stage.local(model, PROBE)), variance).toArray();
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void savedModelsGiveTheirOutput(Stage stage, String kernel, String projection)
      throws IOException {
    String name = stage.name().toLowerCase(Locale.ROOT) + "-" + kernel + "-" + projection;
    Model<?> fresh =
        stage
            .with("kernel", kernel, "projection", projection, "numComponents", 21)
            .fit(disc(60, 1));
    ObjectMapper json = new ObjectMapper();
    if (Boolean.getBoolean("fastfood.writeFixtures")) {
      ((MLWritable) fresh).save(CURRENT.resolve(name).toString());
      json.writeValue(CURRENT.resolve(name + ".json").toFile(), output(stage, fresh));
    }
    try (Stream<Path> versions = Files.list(FIXTURES)) {
      for (Path version :
          versions
              .filter(folder -> !(folder.endsWith("v1") && projection.equals("shared")))
              .toList()) {
        double[] expected =
            json.readValue(version.resolve(name + ".json").toFile(), double[].class);
        assertArrayEquals(
            expected,
            output(stage, stage.loadModel(version.resolve(name))),
            stage == Stage.TRANSFORMER ? 1e-11 : 1e-4);
        if (stage == Stage.TRANSFORMER) { // The seed's promise: the same draws on any JDK and CPU.
          assertArrayEquals(expected, output(stage, fresh), 1e-11);
        }
      }
    }
  }

  @Test
  void aSavedPipelineOfEveryKindOfColumnAndCellsGivesItsOutput() throws IOException {
    Dataset<Row> data =
        spark()
            .range(0, 600, 1, 1)
            .selectExpr(
                "concat('$', id % 37) AS price",
                "concat('city', id % 150) AS city",
                "date_format(date_add(date '2024-01-01', int(id)), 'd.M.yyyy') AS day",
                "array(sin(id)) AS pair",
                "sin(id % 37 / 5) + sin(id % 150) AS label");
    Function<PipelineModel, double[]> output =
        model -> values(model.transform(data.limit(5)), "prediction");
    Path folder = CURRENT.resolve("table-pipeline");
    File expected = CURRENT.resolve("table-pipeline.json").toFile();
    if (Boolean.getBoolean("fastfood.writeFixtures")) {
      PipelineStage[] stages = {
        new TableEncoder().setLabelCol("label"),
        new MetricLearner().setMaxIter(20).setOutputCol("scaled"),
        new FastfoodRegressor()
            .setFeaturesCol("scaled")
            .setNumComponents(16)
            .setCells("always")
            .setCellSize(150)
            .setNumPartitionings(2)
      };
      PipelineModel fresh = new Pipeline().setStages(stages).fit(data);
      fresh.save(folder.toString());
      new ObjectMapper().writeValue(expected, output.apply(fresh));
    }
    for (Path version : List.of(FIXTURES.resolve("v2"), CURRENT)) {
      assertArrayEquals(
          new ObjectMapper()
              .readValue(version.resolve("table-pipeline.json").toFile(), double[].class),
          output.apply(PipelineModel.load(version.resolve("table-pipeline").toString())),
          1e-4);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"poisson", "multinomial"})
  void aTablesModelAndItsExportGiveTheirOutput(String family) throws IOException {
    Path folder = CURRENT.resolve("table-" + family);
    Path export = CURRENT.resolve("table-" + family + ".zip");
    File output = CURRENT.resolve("table-" + family + ".json").toFile();
    boolean classes = family.equals("multinomial");
    Dataset<Row> probes = Shop.rows(400, 403).union(Shop.rows(150_290, 150_293));
    if (Boolean.getBoolean("fastfood.writeFixtures")) {
      FittedTable<?> fresh =
          classes
              ? Shop.classifier(family).fit(Shop.rows(0, 200))
              : Shop.regressor(family).fit(Shop.rows(0, 200));
      fresh.save(folder.toString());
      fresh.export(export.toString());
      new ObjectMapper().writeValue(output, Shop.outputs(fresh, probes));
    }
    double[] expected = new ObjectMapper().readValue(output, double[].class);
    assertArrayEquals(
        expected,
        Shop.outputs(
            classes
                ? TableClassificationModel.load(folder.toString())
                : TableRegressionModel.load(folder.toString()),
            probes),
        1e-3);
    Row first = probes.first();
    Map<String, Object> row =
        Stream.of(probes.columns()).collect(Collectors.toMap(name -> name, first::getAs));
    Predictor predictor = Predictor.load(export);
    assertEquals(
        expected[0],
        classes
            ? predictor.probabilities(row).get(predictor.classes().get(0))
            : predictor.predict(row),
        1e-3);
  }
}
