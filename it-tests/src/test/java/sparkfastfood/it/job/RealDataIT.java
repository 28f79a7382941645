package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The job with no tuning flags on public data, from the folder in the property fastfood.data. */
@Tag("simd")
class RealDataIT {
  private static Path data(String file) {
    String folder = System.getProperty("fastfood.data", "");
    assumeFalse(folder.isEmpty(), "fastfood.data is not set");
    return Path.of(folder, file);
  }

  private static double rmse(String name, String label, Object... flags) throws IOException {
    JsonNode result =
        Job.run(
                "train",
                "--json",
                "--input",
                data("uci/" + name + ".train.csv.gz"),
                "--test",
                data("uci/" + name + ".test.csv.gz"),
                "--label",
                label,
                List.of(flags))
            .json();
    return result.get("rmse").asDouble();
  }

  @ParameterizedTest
  @CsvSource({
    "cpu, usr, 2.38",
    "wine, quality, 0.69",
    "insurance, CARAVAN, 0.2345",
    "parkinsons, total_UPDRS, 1.6"
  })
  void theFusedRegressorReachesItsTarget(String name, String label, double target)
      throws IOException {
    double found = rmse(name, label, "--task", "regression");
    assertTrue(found <= target, name + " has " + found);
  }

  @Test
  void mllibRegressesCpu() throws IOException {
    double found = rmse("cpu", "usr", "--learner", "mllib", "--num-components", "512");
    assertTrue(found <= 2.7, "cpu has " + found);
  }

  @Test
  void mllibClassifiesSvmguide1() throws IOException {
    JsonNode result =
        Job.run(
                "train",
                "--json",
                "--learner",
                "mllib",
                "--num-components",
                "512",
                "--input",
                data("as-published/svmguide1"),
                "--test",
                data("as-published/svmguide1.t"))
            .json();
    assertTrue(result.get("accuracy").asDouble() >= 0.96);
  }

  @Test
  void wineTrainsAsPublished() throws IOException {
    JsonNode result =
        Job.run(
                "train",
                "--json",
                "--input",
                data("as-published/winequality-white.csv"),
                "--label",
                "quality")
            .json();
    assertEquals(4898, result.get("trainRows").asInt() + result.get("testRows").asInt());
    assertTrue(result.get("accuracy").asDouble() > result.get("linearAccuracy").asDouble());
  }
}
