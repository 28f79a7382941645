package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.examples.CrossValidationExample;
import sparkfastfood.examples.EmbeddingExample;
import sparkfastfood.examples.LifeCycleExample;
import sparkfastfood.examples.LinearRegressionExample;
import sparkfastfood.examples.LinearSvcExample;
import sparkfastfood.examples.OneEstimatorExample;
import sparkfastfood.examples.OtherUsesExample;
import sparkfastfood.examples.RankingsExample;
import sparkfastfood.examples.TableExample;
import sparkfastfood.it.LocalSpark;
import sparkfastfood.serve.Predictor;

/** What a new user runs first. */
@Tag("simd")
class ExamplesIT {
  private static final String EXAMPLES = "../examples/src/main/java/sparkfastfood/examples";

  private static double[] numbers(String text) {
    return Pattern.compile("\\d+\\.\\d{2,}(E-\\d+)?")
        .matcher(text)
        .results()
        .mapToDouble(match -> Double.parseDouble(match.group()))
        .toArray();
  }

  private static double[] printed(
      org.junit.jupiter.api.function.ThrowingConsumer<String[]> main, String... arguments)
      throws Throwable {
    assertNotNull(LocalSpark.spark());
    PrintStream console = System.out;
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    System.setOut(new PrintStream(output, true, StandardCharsets.UTF_8));
    try {
      main.accept(arguments);
    } finally {
      System.setOut(console);
    }
    return numbers(output.toString(StandardCharsets.UTF_8));
  }

  @Test
  void theDemosKernelsNearTheNoiseWhereLinearModelsFail() {
    PrintStream console = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    String out;
    try {
      out = Job.run("demo").succeeded().out();
    } finally {
      System.setErr(console);
    }
    List<String> notes =
        log.toString(StandardCharsets.UTF_8).lines().filter(line -> line.startsWith("- ")).toList();
    assertTrue(notes.contains("- Choosing how to scale the columns"), notes.toString());
    assertEquals(notes.stream().distinct().toList(), notes);

    double[] table = numbers(out.substring(out.indexOf("Test RMSE")));
    double[] pipeline = numbers(out.substring(out.indexOf("Alone")));
    // The noise is 2, and the sales' own deviation is 15.
    assertTrue(table[0] < 2.6 && table[1] > 12, out);
    assertTrue(pipeline[0] > 12 && pipeline[1] < 2.6, out);
    assertTrue(out.contains("kernel kept"), out);
    assertFalse(out.substring(out.indexOf("Top columns")).contains("lottery"), out);
  }

  private static List<String> texts(String folder, String extension) throws IOException {
    List<String> texts = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(Path.of(folder), extension)) {
      for (Path file : files) {
        texts.add(Files.readString(file));
      }
    }
    return texts;
  }

  @Test
  void everyJavaSnippetOfTheReadmeAndTheGuideIsFromCodeThatIsRun() throws IOException {
    String sources =
        (String.join("", texts(EXAMPLES, "*.java"))
                + texts("src/test/java/sparkfastfood/it", "PriceModelIT.java"))
            .replaceAll("\\s", "");
    List<String> blocks =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(
                Files.readString(Path.of("../README.md"))
                    + Files.readString(Path.of("../docs/guide.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    assertFalse(blocks.isEmpty());
    blocks.forEach(block -> assertTrue(sources.contains(block.replaceAll("\\s", "")), block));
  }

  @Test
  void theGuidesAppsRun(@TempDir Path folder) throws Throwable {
    // The label's deviation is 0.5.
    assertTrue(printed(CrossValidationExample::main)[0] < 0.1);
    double[] served = printed(EmbeddingExample::main, folder + "/embeddings.zip");
    assertTrue(served[served.length - 1] > 0.95);
    assertEquals(25, printed(LifeCycleExample::main, folder.toString())[0], 1.5);
    // Within the cluster the mean kernel is 0.92, within the ring 0.13, and between them 0.01.
    assertEquals(0.92 + 0.13 - 2 * 0.01, printed(OtherUsesExample::main)[0], 0.15);
  }

  @Test
  void oneEstimatorGivesTheJobsPredictions(@TempDir Path folder) throws Throwable {
    Path rows = Files.writeString(folder.resolve("rows.csv"), Job.csv());
    printed(OneEstimatorExample::main, rows.toString(), folder + "/app.zip");
    Job.run(
            "train",
            "--input",
            rows,
            "--label",
            "price",
            "--test-share",
            "0",
            "--model",
            folder + "/model",
            "--export",
            folder + "/job.zip")
        .succeeded();
    Job.run(
            "predict",
            "--input",
            rows,
            "--model",
            folder + "/model",
            "--output",
            folder + "/out.csv",
            "--explain")
        .succeeded();
    Predictor app = Predictor.load(folder.resolve("app.zip"));
    Predictor job = Predictor.load(folder.resolve("job.zip"));
    List<Row> predicted =
        LocalSpark.spark().read().option("header", true).csv(folder + "/out.csv").collectAsList();
    assertEquals(Job.rows().size(), predicted.size());
    for (Row out : predicted) {
      Map<String, String> row =
          Stream.of("size", "depth", "colour").collect(Collectors.toMap(name -> name, out::getAs));
      assertEquals(app.predict(row), job.predict(row), 1e-9);
      assertEquals(app.predict(row), Double.parseDouble(out.getAs("prediction")), 1e-4);
      Map.Entry<String, Double> leading =
          Collections.max(
              app.contributions(row).entrySet(),
              Comparator.comparingDouble(part -> Math.abs(part.getValue())));
      assertEquals(leading.getKey(), out.getAs("reason_1"));
      assertEquals(leading.getValue(), Double.parseDouble(out.getAs("contribution_1")), 1e-4);
    }
  }

  @Test
  void theShortAppsLearn() throws Throwable {
    assertTrue(printed(LinearRegressionExample::main)[0] < 0.05);
    assertTrue(printed(LinearSvcExample::main)[0] > 0.95);
    assertTrue(printed(TableExample::main)[0] > 0.9);
    double[] linearAndKernel = printed(RankingsExample::main);
    assertTrue(linearAndKernel[1] < 0.8 * linearAndKernel[0], Arrays.toString(linearAndKernel));
  }
}
