package sparkfastfood.it.job;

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
}
