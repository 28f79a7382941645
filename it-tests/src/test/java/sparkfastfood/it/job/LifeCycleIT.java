package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Training within a time, and again on new rows. */
class LifeCycleIT {
  @TempDir Path folder;

  private Job train(String csv, Object... flags) throws IOException {
    return Job.run(
        "train",
        "--json",
        "--input",
        Files.writeString(folder.resolve("in.csv"), csv),
        List.of(flags));
  }

  @Test
  void aRunThatIsOutOfTimeStillScoresAndReportsAModel() throws IOException {
    Path report = folder.resolve("report.html");
    JsonNode summary = train(Job.csv(), "--max-seconds", 0.001, "--report", report).json();
    assertFalse(summary.has("sigma"), summary.toString());
    assertTrue(summary.get("r2").asDouble() > 0, summary.toString());
    assertTrue(Files.readString(report).contains("Test RMSE"));
    train(Job.csv(), "--max-seconds", 0).assertMistake("--max-seconds");
    train(Job.csv(), "--max-seconds", 9, "--learner", "mllib").assertMistake("--max-seconds");
  }

  @Test
  void aSavedModelKeepsItsChoicesAndLearnsFromNewRows() throws IOException {
    Path model = folder.resolve("model");
    JsonNode first =
        train(
                Job.csv(),
                "--label",
                "price",
                "--effort",
                "quick",
                "--num-components",
                16,
                "--model",
                model)
            .json();
    // Every price rises by 100, and the label is no longer the last column.
    StringBuilder dearer = new StringBuilder("price,size,depth,colour\n");
    Job.rows()
        .forEach(
            row ->
                dearer
                    .append(100 + Double.parseDouble(row.get(3)))
                    .append(',')
                    .append(String.join(",", row.subList(0, 3)))
                    .append('\n'));
    JsonNode second =
        train(dearer.toString(), "--from", model, "--model", folder.resolve("next")).json();
    assertEquals("price", second.get("label").asText());
    assertEquals("quick", second.get("effort").asText());
    assertEquals(first.get("parts"), second.get("parts"));
    assertTrue(second.get("rmse").asDouble() < 2 * first.get("rmse").asDouble(), second.toString());

    train(Job.csv(), "--from", model, "--effort", "quick").assertMistake("--effort", "--from");
    train(Job.csv().replace("size,", "width,"), "--from", model).assertMistake("'size'");
  }
}
