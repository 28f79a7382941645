package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sparkfastfood.examples.LinearRegressionExample;
import sparkfastfood.examples.LinearSvcExample;
import sparkfastfood.examples.RankingsExample;
import sparkfastfood.examples.TableExample;
import sparkfastfood.it.LocalSpark;

/** What a new user runs first. */
@Tag("simd")
class ExamplesIT {
  private static double[] numbers(String text) {
    return Pattern.compile("\\d+\\.\\d{2,}(E-\\d+)?")
        .matcher(text)
        .results()
        .mapToDouble(match -> Double.parseDouble(match.group()))
        .toArray();
  }

  private static double[] printed(Consumer<String[]> main) {
    assertNotNull(LocalSpark.spark());
    PrintStream console = System.out;
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    System.setOut(new PrintStream(output, true, StandardCharsets.UTF_8));
    try {
      main.accept(new String[0]);
    } finally {
      System.setOut(console);
    }
    return numbers(output.toString(StandardCharsets.UTF_8));
  }

  @Test
  void theDemoNearsTheNoiseWhereALinearModelFails() {
    String out = Job.run("demo").succeeded().out();
    double[] scores = numbers(out.substring(out.indexOf("Test RMSE")));
    assertTrue(scores[0] < 2.4 && scores[1] > 8, out);
    assertFalse(
        out.substring(out.indexOf("Top columns")).matches("(?s).*(till|humidity|lottery).*"), out);
  }

  @Test
  void theShortAppsLearn() {
    assertTrue(printed(LinearRegressionExample::main)[0] < 0.05);
    assertTrue(printed(LinearSvcExample::main)[0] > 0.95);
    assertTrue(printed(TableExample::main)[0] > 0.9);
    double[] linearAndKernel = printed(RankingsExample::main);
    assertTrue(linearAndKernel[1] < 0.8 * linearAndKernel[0], Arrays.toString(linearAndKernel));
  }
}
