package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The default job on generated tables of y = sin 6a + cos 4b + noise of 0.05, where a is awkward.
 */
@Tag("simd")
class AwkwardTablesIT {
  private static final int ROWS = 500;

  @TempDir Path folder;

  /** Writes a row's cells for a, given its value and the row's number. */
  private interface Cells extends BiFunction<Double, Integer, Object> {}

  private Path table(String header, int rows, Cells cells, DoubleFunction<Object> label)
      throws IOException {
    Random random = new Random(5);
    StringBuilder text = new StringBuilder(header + ",b,y\n");
    for (int row = 0; row < rows; row++) {
      double a = random.nextDouble();
      double b = random.nextDouble();
      text.append(cells.apply(a, row))
          .append(',')
          .append(b)
          .append(',')
          .append(label.apply(Math.sin(6 * a) + Math.cos(4 * b) + 0.05 * random.nextGaussian()))
          .append('\n');
    }
    return Files.writeString(folder.resolve("table.csv"), text);
  }

  private static JsonNode train(Path file, Object... flags) throws IOException {
    return Job.run("train", "--input", file, "--json", "--num-components", 256, List.of(flags))
        .json();
  }

  private static Arguments kind(String name, String header, int rows, Cells cells) {
    return Arguments.of(name, header, rows, cells);
  }

  static Stream<Arguments> kinds() {
    Random random = new Random(1);
    return Stream.of(
        kind("wild values", "a", ROWS, (a, row) -> row == 3 ? -9999 : row == 8 ? 1e30 : a),
        kind("a long tail", "a", ROWS, (a, row) -> Math.exp(12 * a)),
        kind(
            "irrelevant columns",
            "a,p,q,r",
            ROWS,
            (a, row) ->
                a
                    + ",p"
                    + random.nextInt(4)
                    + ",q"
                    + random.nextInt(40)
                    + ","
                    + random.nextGaussian()),
        kind("many categories", "a,city", 2400, (a, row) -> a + ",city" + random.nextInt(1100)),
        kind(
            "letter case",
            "a",
            ROWS * 2,
            (a, row) -> (row % 2 == 0 ? "band" : " BAND") + (int) (a * 60)),
        kind("codes", "a", ROWS * 2, (a, row) -> "0" + ((int) (a * 60)) * 37 % 61),
        kind(
            "timestamps",
            "a",
            ROWS,
            (a, row) ->
                DateTimeFormatter.ofPattern("M/d/yyyy h:mm a", Locale.US)
                    .format(LocalDateTime.of(2021, 1, 1, 0, 0).plusMinutes((long) (a * 9e5)))),
        kind("years", "a", ROWS, (a, row) -> 1800 + (int) (a * 200)));
  }

  /** Steps of 1/60 in a add an error of 0.02, and the RMSE of 100 rows varies by 7%. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("kinds")
  void theErrorStaysNearTheNoise(String name, String header, int rows, Cells cells)
      throws IOException {
    JsonNode result = train(table(header, rows, cells, y -> y));
    assertTrue(result.get("rmse").asDouble() < 0.09, name + result);
    assertTrue(
        result.at("/importances/a").asDouble() + result.at("/importances/b").asDouble() > 0.98,
        result.toString());
  }

  @Test
  void labelsOfAnyOffsetAndScaleGiveTheSameScores() throws IOException {
    JsonNode plain = train(table("a", ROWS, (a, row) -> a, y -> y));
    for (double[] change : new double[][] {{1e9, 1}, {0, 1e-12}}) {
      JsonNode changed = train(table("a", ROWS, (a, row) -> a, y -> change[0] + change[1] * y));
      for (String key : List.of("rmse", "linearRmse")) {
        assertEquals(plain.get(key).asDouble(), changed.get(key).asDouble() / change[1], 0.01, key);
      }
    }
    assertTrue(
        train(folder.resolve("table.csv"), "--learner", "mllib").get("rmse").asDouble() < 0.1e-12);
  }

  @Test
  void aRareEventShowsInTheAucAndTheReport() throws IOException {
    Path report = folder.resolve("report.html");
    JsonNode result =
        train(
            table(
                "<script>a</script>",
                900,
                (a, row) -> a,
                y -> Math.abs(y) < 0.1 ? "Yes" : y > 0 ? "no" : "NO"),
            "--report",
            report);
    assertEquals("Yes", result.get("positiveClass").asText());
    assertTrue(
        result.get("auc").asDouble() > 0.9 && result.get("linearAuc").asDouble() < 0.75,
        result.toString());
    assertTrue(result.get("logLoss").asDouble() < result.get("linearLogLoss").asDouble());
    String page = Files.readString(report);
    assertTrue(
        page.contains("&lt;script&gt;a") && !page.contains("<script") && !page.contains("src="));
  }

  @Test
  void wildAndNewCellsArePredictedWithinTheLabelsRange() throws IOException {
    Path model = folder.resolve("model");
    train(
        table("a,side", ROWS, (a, row) -> a + (a < 0.5 ? ",Left" : ",Right"), y -> y),
        "--model",
        model);
    Path output = folder.resolve("out.jsonl");
    Path rows =
        Files.writeString(
            folder.resolve("new.csv"),
            "a,side,b\n0.25,LEFT,0.1\n3e38,Right,0.5\n-inf,Up,-1e300\nword,,0.5\n");
    Job.run("predict", "--model", model, "--input", rows, "--output", output, "--interval")
        .succeeded();
    List<JsonNode> found =
        new ObjectMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(output.toFile())
            .readAll();
    assertEquals(Math.sin(1.5) + Math.cos(0.4), found.get(0).get("prediction").asDouble(), 0.1);
    assertEquals(
        2 * 1.96 * 0.05,
        found.get(0).get("upper").asDouble() - found.get(0).get("lower").asDouble(),
        0.06);
    assertEquals(
        4,
        found.stream().filter(row -> Math.abs(row.get("prediction").asDouble(9)) < 2.5).count(),
        found.toString());
  }
}
