package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.values;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.ml.FastfoodRegressor;

/** Pipelines that e4ad6e0 fitted on these rows and saved, beside the columns that they added. */
@Tag("slow")
class ReleasedStagesIT {
  private static final Path SAVED = Path.of("src/test/resources/e4ad6e0-stages");

  @TempDir Path folder;

  private static Dataset<Row> firstRows() {
    return spark()
        .range(0, 5, 1, 1)
        .selectExpr(
            "if(id % 50 = 3, NULL, concat('$', id % 37)) AS price",
            "concat('city', id % 150) AS city",
            "id % 3 = 0 AS open",
            "array('2023-11-14T22:13', '2023-11-16T01:59', '2023-11-17T05:46', '2023-11-18T09:32', '2023-11-19T13:19')[int(id)] || '+02:00' AS at",
            "array(sin(id), cos(id * id)) AS pair");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "transformer",
        "regressor",
        "regressor-variance",
        "regressor-cells",
        "regressor-cells-variance",
        "classifier",
        "classifier-cells",
        "classifier-two-cells",
        "encoder",
        "encoder-range",
        "metric"
      })
  void aModelGivesWhatItGaveAndSoDoesItsCopyInTodaysFormat(String name) throws IOException {
    Dataset<Row> rows = firstRows();
    Map<String, double[]> expected =
        new ObjectMapper()
            .readValue(SAVED.resolve(name + ".json").toFile(), new TypeReference<>() {});
    PipelineModel released = PipelineModel.load(SAVED.resolve(name).toString());
    released.save(folder + "/again");

    for (PipelineModel model :
        new PipelineModel[] {released, PipelineModel.load(folder + "/again")}) {
      Dataset<Row> found = model.transform(rows);
      assertEquals(rows.columns().length + expected.size(), found.columns().length);
      expected.forEach(
          (column, numbers) -> assertArrayEquals(numbers, values(found, column), 1e-4, column));
    }
  }

  @Test
  void estimatorsKeepTheirParams() {
    firstRows();
    Pipeline pipeline = Pipeline.load(SAVED.resolve("estimators").toString());

    assertEquals(150, ((FastfoodRegressor) pipeline.getStages()[2]).getCellSize());
  }
}
