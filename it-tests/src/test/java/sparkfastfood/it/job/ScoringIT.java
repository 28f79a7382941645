package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.it.LocalSpark;

/** What the job says of a model, and how it gets there. */
@Tag("slow")
class ScoringIT {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private List<JsonNode> predict(Path input, Object... flags) throws IOException {
    Path output = folder.resolve("out.jsonl");
    Job.run(
            "predict",
            "--model",
            folder.resolve("model"),
            "--input",
            input,
            "--output",
            output,
            List.of(flags))
        .succeeded();
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(output.toFile())
        .readAll();
  }

  @Test
  void theScoresAreThoseOfThePredictions() throws IOException {
    Path input = write("data.csv", Job.csv().replace("rosé", "blue"));
    JsonNode result =
        Job.train(
                input,
                "--test",
                input,
                "--label",
                "colour",
                "--exclude",
                "size",
                "--model",
                folder.resolve("model"))
            .json();
    List<JsonNode> rows = predict(input, "--probabilities");
    assertEquals(
        rows.stream()
            .mapToDouble(
                row -> -Math.log(row.get("probability_" + row.get("colour").asText()).asDouble()))
            .average()
            .orElseThrow(),
        result.get("logLoss").asDouble(),
        1e-6);
    Function<String, double[]> chances =
        colour ->
            rows.stream()
                .filter(row -> row.get("colour").asText().equals(colour))
                .mapToDouble(row -> row.get("probability_green").asDouble())
                .toArray();
    double pairsInOrder =
        DoubleStream.of(chances.apply("green"))
            .flatMap(
                green ->
                    DoubleStream.of(chances.apply("blue"))
                        .map(blue -> (1 + Math.signum(green - blue)) / 2))
            .average()
            .orElseThrow();
    assertEquals(pairsInOrder, result.get("auc").asDouble(), 1e-9);
  }

  @Test
  void rowsWithNoWeightChangeNothing() throws IOException {
    Path test = write("test.csv", Job.csv());
    String weighted =
        Job.csv().replace("\n", ",1\n").replace("price,1", "price,w")
            + "1.5,20,blue,900,0\n".repeat(5);
    assertEquals(
        Job.train(test, "--test", test).json().get("mae").asDouble(),
        Job.train(write("w.csv", weighted), "--test", test, "--weight", "w", "--label", "price")
            .json()
            .get("mae")
            .asDouble(),
        1e-3);
  }

  @Test
  void splitByHoldsOutTheLatestRows() throws IOException {
    Path input =
        write(
            "days.csv",
            IntStream.range(0, 100)
                .map(i -> i * 37 % 100)
                .mapToObj(day -> LocalDate.of(2024, 1, 1).plusDays(day) + "," + day / 8.0 + "\n")
                .collect(Collectors.joining("", "day,y\n", "")));
    assertTrue(Job.train(input).json().get("notes").toString().contains("--split-by 'day'"));
    JsonNode result = Job.train(input, "--split-by", "day").json();
    assertEquals(20, result.get("testRows").asInt());
    assertTrue(result.at("/columns/day").asText().contains("to 2024-03-20"), result.toString());
  }

  @Test
  void aTestFileUnlikeTrainingIsReported() throws IOException {
    Path input = write("data.csv", Job.csv());
    String notes =
        Job.train(
                input,
                "--test",
                write("new.csv", Job.csv().replace("blue", "navy").replaceAll("(?m)^\\d", "99$0")))
            .json()
            .get("notes")
            .toString();
    assertTrue(notes.contains("'navy'") && notes.contains("far outside"), notes);
    Job.train(
            input,
            "--label",
            "colour",
            "--test",
            write("dots.csv", Job.csv().replaceAll("(é|blue|green),", "$1.,")))
        .assertMistake("known class", ".'", "'blue'");
  }

  @Test
  void aColumnThatTheTestFileLacksIsNamedUnlessItIsExcluded() throws IOException {
    Path input = write("data.csv", Job.csv().replaceAll("(?m)^(?=.)", "shop,"));
    Path test = write("test.csv", Job.csv());
    JsonNode notes = Job.train(input, "--test", test, "--label", "price").json().get("notes");
    assertTrue(notes.toString().contains("lacks 'shop'"), notes.toString());
    Job excluded = Job.train(input, "--test", test, "--label", "price", "--exclude", "shop");
    assertFalse(excluded.json().get("notes").toString().contains("lacks"));
  }

  @Test
  void oneBadRowStopsNoPrediction() throws IOException {
    Job.train(write("data.csv", Job.csv()), "--model", folder.resolve("model")).succeeded();
    List<JsonNode> rows =
        predict(write("new.csv", Job.csv() + "1,2,blue,3,4,5\n1e308,oops,blue,1\n"));
    assertEquals(
        List.of(true, false, true),
        rows.subList(149, 152).stream().map(row -> row.hasNonNull("prediction")).toList());
  }

  @Test
  void hadoopsOutputCompressionLeavesTextAsText() throws IOException {
    Path input = write("data.csv", Job.csv());
    Job.train(input, "--model", folder.resolve("model")).succeeded();
    Configuration hadoop = LocalSpark.spark().sparkContext().hadoopConfiguration();
    hadoop.setBoolean("mapreduce.output.fileoutputformat.compress", true);
    try {
      assertEquals(150, predict(input).size());
    } finally {
      hadoop.setBoolean("mapreduce.output.fileoutputformat.compress", false);
    }
  }

  /** The file is several times the head that is read to find its layout. */
  @Test
  void trainReadsItsFileAtMostTwice() throws IOException {
    String padding = "x".repeat(2000);
    Path input =
        write(
            "ids.csv",
            IntStream.range(0, 3000)
                .mapToObj(
                    i -> i + ",k" + i + "," + padding + "," + i % 17 + "," + i % 31 / 3.0 + "\n")
                .collect(Collectors.joining("", "id,key,note,x,y\n", "")));
    LongSupplier read =
        () ->
            IteratorUtils.toList(FileSystem.getGlobalStorageStatistics().iterator()).stream()
                .mapToLong(counts -> Objects.requireNonNullElse(counts.getLong("bytesRead"), 0L))
                .sum();
    long before = read.getAsLong();
    Job.train(input).succeeded();
    double times = (double) (read.getAsLong() - before) / (double) Files.size(input);
    assertTrue(times >= 1 && times <= 2, times + " reads");
  }
}
