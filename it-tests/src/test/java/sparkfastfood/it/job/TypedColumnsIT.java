package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.it.LocalSpark;

/** Typed values reach the model, and come back out of the job exactly. */
@Tag("slow")
class TypedColumnsIT {
  private static final String ZONE = "spark.sql.session.timeZone";

  private final SparkSession spark = LocalSpark.spark();

  @TempDir Path folder;

  @AfterEach
  void restoreTheZone() {
    spark.conf().unset(ZONE);
  }

  private Path parquet(int rows, String... columns) {
    Path file = folder.resolve("in.parquet");
    spark.range(0, rows, 1, 1).selectExpr(columns).write().parquet(file.toString());
    return file;
  }

  private JsonNode train(Path input, Object... more) throws IOException {
    return Job.run(
            "train",
            "--input",
            input,
            "--json",
            "--test-share",
            0,
            "--model",
            folder.resolve("model"),
            "--num-components",
            16,
            List.of(more))
        .json();
  }

  private Path predict(Path input, String output, Object... more) {
    Job.run(
            "predict",
            "--model",
            folder.resolve("model"),
            "--input",
            input,
            "--output",
            folder.resolve(output),
            List.of(more))
        .succeeded();
    return folder.resolve(output);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--effort=quick", "--sigma=0.3"})
  void longIdsAreClassesAndTheLikeliestAreListed(String model) throws IOException {
    Path input = parquet(120, "id % 3 + sin(id) / 9 AS a", "1152921504606846977 + id % 3 AS shop");
    train(input, model, "--task", "classification");
    Dataset<Row> scored =
        spark.read().parquet(predict(input, "out.parquet", "--top", 2).toString());
    assertEquals(
        120,
        scored
            .where(
                "prediction = shop AND top_1 = shop AND top_2 != shop AND top_2 - shop BETWEEN -2 AND 2")
            .where("top_1_probability = probability AND top_2_probability < probability")
            .count());
    assertEquals("bigint", scored.schema().apply("top_2").dataType().simpleString());
    assertFalse(List.of(scored.columns()).contains("top_3"));
  }

  @Test
  void collectionsAreLearnedFromAndEveryOutputReadsBackAlike() throws IOException {
    spark.conf().set(ZONE, "America/New_York");
    Path input =
        parquet(
            400,
            "if(id % 100 = 0, map(), map('k' || id % 3, sin(id))) AS usage",
            "slice(array(100 + id % 7, 200 + id % 11, 300), 1, cast(if(id % 100 = 1, 0, 1 + id % 2) AS int)) AS items",
            "array(array(cos(3 * id), sin(5 * id))) AS inner",
            "timestamp_micros(1704085200123456 + id % 5 * 3600000000) AS at",
            "cast(0 AS decimal(38, 10)) AS zero",
            "array(named_struct('a', id)) AS events",
            "if(id % 3 = 0, 2, -1) * sin(id) + if(id % 7 < 3, 2, 0) + cos(3 * id) + id % 5 / 2 AS y");
    JsonNode summary = train(input, "--effort=quick");
    // Each of the four terms has at least a tenth of the variance.
    assertTrue(summary.at("/validations/0/r2").asDouble() > 0.95, summary.toString());
    assertTrue(
        summary.get("notes").toString().contains("cannot be read: 'events'"), summary.toString());

    for (String format : List.of("csv", "jsonl")) {
      Path written = predict(input, "out." + format);
      String first = Files.readAllLines(written).get(format.equals("csv") ? 1 : 0);
      assertTrue(first.contains("2024-01-01T00:00:00.123456-05:00"), first);
      assertFalse(first.contains("0E-10") && format.equals("csv"), first);
      Dataset<Row> again = spark.read().parquet(predict(written, format + ".parquet").toString());
      assertEquals(
          400,
          again.where("abs(cast(prediction AS double) - prediction_2) < 1e-9").count(),
          format);
    }

    Path empty =
        Files.writeString(
            folder.resolve("nulls.jsonl"),
            "{\"usage\":null,\"items\":null,\"inner\":null,\"at\":null}\n");
    assertTrue(Files.readString(predict(empty, "nulls-out.jsonl")).contains("\"prediction\":"));
  }

  @Test
  void manyNumberedClassesGetANote() throws IOException {
    JsonNode summary =
        train(
            parquet(800, "id % 40 * 17 % 40 + sin(id) / 9 AS a", "id % 40 AS class_id"),
            "--effort=quick",
            "--cells",
            "never");
    assertEquals("regression", summary.get("task").asText());
    assertTrue(
        summary.get("notes").toString().contains("--task classification"), summary.toString());
  }
}
