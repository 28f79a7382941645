package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static sparkfastfood.it.LocalSpark.spark;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.TableClassifier;
import sparkfastfood.ml.TableRegressor;
import sparkfastfood.ml.TableSummary;
import sparkfastfood.serve.Predictor;

/**
 * Pipelines and exports that 1cb3379 wrote, beside the columns that they added to {@code
 * rows.jsonl}. Those rows are from the training period, from after it, unlike any in training, and
 * empty. The files are never changed.
 */
class ReleasedTablesIT {
  private static final Path SAVED = Path.of("src/test/resources/1cb3379-stages");
  private static final ObjectMapper JSON = new ObjectMapper();

  private static Dataset<Row> rows;

  @TempDir Path folder;

  @BeforeAll
  static void readRows() {
    Dataset<Row> file = spark().read().json(SAVED.resolve("rows.jsonl").toString());
    rows = spark().createDataFrame(file.collectAsList(), file.schema());
  }

  private static JsonNode released(String name) throws IOException {
    return JSON.readTree(SAVED.resolve(name + ".json").toFile());
  }

  /** The features are floats, which each CPU and each path rounds in its own way. */
  private static void assertAlike(JsonNode expected, Stream<?> values, String column) {
    List<?> found = values.toList();
    assertEquals(expected.size(), found.size(), column);
    for (int i = 0; i < found.size(); i++) {
      if (expected.get(i).isNumber()) {
        double number = expected.get(i).asDouble();
        assertEquals(number, (Double) found.get(i), 1e-4 * Math.max(1, Math.abs(number)), column);
      } else {
        assertEquals(expected.get(i).asText(), found.get(i), column);
      }
    }
  }

  private static Stream<?> flattened(Object value) {
    return value instanceof Vector vector
        ? Arrays.stream(vector.toArray()).boxed()
        : Stream.of(value);
  }

  /** Checks the model and its copy in today's format, and returns the copy. */
  private PipelineModel assertGivesWhatItGave(String name) throws IOException {
    JsonNode expected = released(name);
    PipelineModel released = PipelineModel.load(SAVED.resolve(name).toString());
    released.save(folder + "/again");
    PipelineModel again = PipelineModel.load(folder + "/again");

    for (PipelineModel model : List.of(released, again)) {
      Dataset<Row> added = model.transform(rows).drop(rows.columns());
      List<Row> found = added.collectAsList();
      assertEquals(expected.size(), added.columns().length);
      for (String column : added.columns()) {
        assertAlike(
            expected.path(column),
            found.stream().flatMap(row -> flattened(row.getAs(column))),
            column);
      }
    }
    return again;
  }

  private static void assertServesWhatItGave(String name, Path export) throws IOException {
    JsonNode expected = released(name);
    Predictor predictor = Predictor.load(export);
    List<Map<String, Object>> cells = new ArrayList<>();
    for (String line : Files.readAllLines(SAVED.resolve("rows.jsonl"))) {
      Map<String, Object> row = JSON.readValue(line, new TypeReference<>() {});
      // A row with keys, but none of the model's, is refused. It stood for an empty one.
      cells.add(Collections.disjoint(row.keySet(), predictor.columns()) ? Map.of() : row);
    }
    if (predictor.classes().isEmpty()) {
      assertAlike(expected.get("prediction"), cells.stream().map(predictor::predict), "prediction");
      List<Predictor.Interval> intervals = cells.stream().map(predictor::interval).toList();
      assertAlike(
          expected.get("lower"), intervals.stream().map(Predictor.Interval::lower), "lower");
      assertAlike(
          expected.get("upper"), intervals.stream().map(Predictor.Interval::upper), "upper");
    } else {
      assertAlike(expected.get("prediction"), cells.stream().map(predictor::classify), "class");
      assertAlike(
          expected.get("probability"),
          cells.stream().flatMap(row -> predictor.probabilities(row).values().stream()),
          "probability");
    }
  }

  /** Between them, every family and kind of column, local models, and intervals. */
  @ParameterizedTest
  @ValueSource(strings = {"dated", "text", "counts", "additive", "two-classes", "vector"})
  void anExportGivesWhatItsModelGave(String name) throws IOException {
    assertServesWhatItGave(name, SAVED.resolve(name + ".zip"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dated", "vector"})
  void aTablesModelKeepsItsOutputAndSummaryAndExportsAgain(String name) throws IOException {
    FittedTable<?> model = (FittedTable<?>) assertGivesWhatItGave(name).stages()[0];

    JsonNode expected = released(name + "-summary");
    TableSummary summary = model.summary();
    assertEquals(expected.get("family").asText(), summary.family());
    assertEquals(expected.get("rows").asLong(), summary.rows());
    assertEquals(expected.get("classes"), JSON.valueToTree(summary.classes()));
    assertEquals(expected.get("parts"), JSON.valueToTree(summary.parts()));
    assertEquals(expected.get("scores"), JSON.valueToTree(summary.scores()));
    assertEquals(expected.get("importances"), JSON.valueToTree(model.columnImportances()));

    model.export(folder + "/again.zip");
    assertServesWhatItGave(name, folder.resolve("again.zip"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"regressor", "classifier"})
  void aPipelineOfSeparateStagesGivesWhatItGave(String name) throws IOException {
    assertEquals(3, assertGivesWhatItGave(name).stages().length);
  }

  @Test
  void estimatorsKeepTheirParams() {
    PipelineStage[] stages = Pipeline.load(SAVED.resolve("estimators").toString()).getStages();

    assertEquals("day", ((TableRegressor) stages[0]).getTimeCol());
    assertEquals(150, ((TableRegressor) stages[0]).getCellSize());
    assertEquals(0.3, ((TableClassifier) stages[1]).getThreshold());
    assertArrayEquals(
        new String[] {"price", "size", "town", "review", "tags"},
        ((TableClassifier) stages[1]).getInputCols());
  }
}
