package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.it.LocalSpark;

/** What the commands infer, write and refuse to lose. */
class CommandsIT {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path messyFile() throws IOException {
    StringBuilder text = new StringBuilder("id,note,site,size,depth,colour,<b>prediction</b>\n");
    int id = 0;
    for (List<String> row : Job.rows()) {
      id++;
      String size = id % 20 == 0 ? List.of("", "NA", "?").get(id % 3) : row.get(0);
      String label = id == 7 ? "" : Double.parseDouble(row.get(3)) > 1.5 ? "=dear" : "<cheap>";
      text.append(
              String.join(",", "" + id, "row " + id, "here", size, row.get(1), row.get(2), label))
          .append('\n');
    }
    return write("messy.csv", text.toString());
  }

  @Test
  void trainsOnAMessyFileAndPredictsByName() throws IOException {
    Path model = folder.resolve("model");
    JsonNode result =
        Job.train(
                messyFile(),
                "--model",
                model,
                "--report",
                folder.resolve("report.html"),
                "--exclude",
                "DEPTH")
            .json();
    assertEquals("classification", result.get("task").asText());
    assertEquals(149, result.get("trainRows").asInt() + result.get("testRows").asInt());
    assertEquals(1, result.get("skippedRows").asInt());
    for (String note :
        List.of(
            "constant: 'site'",
            "keeps one): 'id'",
            "keeps one): 'note'",
            "Inferred classification")) {
      assertTrue(result.get("notes").toString().contains(note), note);
    }
    String report = Files.readString(folder.resolve("report.html"));
    assertTrue(
        report.contains("&lt;cheap&gt;")
            && report.contains("Confusion")
            && report.contains("Kernel approximation")
            && !report.contains("<b>"));

    Path rows =
        write(
            "new.csv", "Colour;prediction;size\ngreen;=1+1;0,75\nrosé;-2;2,4\nmauve;\"a;b\";NA\n");
    Job.run("predict", "--model", model, "--input", rows, "--output", folder.resolve("out.csv"))
        .succeeded();
    List<String> lines = Files.readAllLines(folder.resolve("out.csv"));
    assertEquals("Colour;prediction;size;prediction_2;probability", lines.get(0));
    assertTrue(
        lines.get(1).matches("green;'=1\\+1;0,75;'=dear;0,9\\d+")
            && lines.get(2).startsWith("rosé;-2;2,4;<cheap>;")
            && lines.get(3).startsWith("mauve;\"a;b\";NA;"),
        lines.toString());

    Dataset<Row> raw = LocalSpark.spark().sql("SELECT 0.75 AS size, 'green' AS colour");
    assertEquals(
        "=dear", PipelineModel.load(model.toString()).transform(raw).first().getAs("prediction"));

    Job.run(
            "predict",
            "--model",
            model,
            "--input",
            write("short.csv", "size\n1\n"),
            "--output",
            folder.resolve("none.csv"))
        .assertMistake("'colour'");
  }

  @Test
  @Tag("slow")
  void nothingIsLost() throws IOException {
    Path input = write("data.csv", Job.csv());
    Path model = folder.resolve("model");
    Job.train(input, "--model", model).succeeded();
    Path output = write("out.csv", "precious");
    List<Object> predict = List.of("predict", "--model", model, "--input");

    Job.train(input, "--model", model).assertMistake("--overwrite");
    Job.run(predict, input, "--output", output).assertMistake("--overwrite");
    Job.run(
            predict,
            input,
            "--output",
            Files.createSymbolicLink(folder.resolve("link.csv"), input),
            "--overwrite")
        .assertMistake("overlaps");
    Job.train(input, "--model", folder, "--overwrite").assertMistake("overlaps");
    Job.train(
            input,
            "--model",
            Files.createDirectories(folder.resolve("photos/2020")).getParent(),
            "--overwrite")
        .assertMistake("other files");
    Job.train(input, "--report", input.resolve("report.html")).assertMistake("overlaps");

    Job.run(predict, write("broken.csv", "size\n1\n"), "--output", output, "--overwrite")
        .assertMistake("'depth'");
    Job.train(write("broken.csv", Job.csv() + "1,2\n"), "--model", model, "--overwrite")
        .assertMistake("Line 152");
    assertEquals("precious", Files.readString(output));
    assertEquals(Job.csv(), Files.readString(input));

    Job.train(input, "--model", model, "--overwrite").succeeded();
    Job.run(predict, input, "--output", output, "--overwrite").succeeded();
    assertEquals(
        Job.csv().lines().toList(),
        Files.readAllLines(output).stream()
            .map(line -> line.substring(0, line.lastIndexOf(',')))
            .toList());
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(
          Set.of("data.csv", "model", "out.csv", "link.csv", "photos", "broken.csv"),
          files.map(file -> file.getFileName().toString()).collect(Collectors.toSet()));
    }
  }

  @Test
  @Tag("slow")
  void featurizeWritesTheSameFeaturesInBothFormats() throws IOException {
    Path input = write("data.csv", Job.csv());
    Path map = folder.resolve("map");
    Job.run(
            "featurize",
            "--input",
            input,
            "--label",
            "price",
            "--output",
            folder.resolve("a.parquet"),
            "--num-components",
            10,
            "--save-model",
            map)
        .succeeded();
    Job.run(
            "featurize",
            "--input",
            input,
            "--label",
            "price",
            "--output",
            folder.resolve("b.libsvm"),
            "--model",
            map)
        .succeeded();
    Dataset<Row> parquet =
        LocalSpark.spark().read().parquet(folder.resolve("a.parquet").toString());
    Dataset<Row> libsvm =
        LocalSpark.spark()
            .read()
            .format("libsvm")
            .option("numFeatures", 10)
            .load(folder.resolve("b.libsvm").toString());
    assertEquals(
        List.of("size", "depth", "colour", "price", "features"), List.of(parquet.columns()));
    assertArrayEquals(
        LocalSpark.values(parquet, "features"), LocalSpark.values(libsvm, "features"));
    assertArrayEquals(
        Job.rows().stream().mapToDouble(row -> Double.parseDouble(row.get(3))).toArray(),
        LocalSpark.values(libsvm, "label"));
  }

  @Test
  @Tag("slow")
  void mllibLearnsMoreThanTwoClasses() throws IOException {
    Path input =
        write(
            "data.csv",
            Job.csv()
                .replaceAll("(?m)^(0[.\\d]+,\\d+),.*$", "$1,x,low")
                .replaceAll("(?m)^([12][.\\d]+,\\d+),.*$", "$1,x,middle")
                .replaceAll("(?m)^(3[.\\d]+,\\d+),.*$", "$1,x,high"));
    Path model = folder.resolve("model");
    assertTrue(
        Job.train(input, "--learner", "mllib", "--max-iter", 8, "--model", model)
                .json()
                .get("accuracy")
                .asDouble()
            > 0.8);
    Job.run(
            "predict",
            "--model",
            model,
            "--input",
            write("bare.csv", "0.1,20,x\n3.9,20,x\n"),
            "--output",
            folder.resolve("out.jsonl"))
        .succeeded();
    assertTrue(
        Files.readString(folder.resolve("out.jsonl"))
            .matches("(?s).*\"prediction\":\"low\".*\"prediction\":\"high\".*"));
  }

  @Test
  @Tag("slow")
  void wideSparseRowsStaySparse() throws IOException {
    Path input =
        write(
            "wide.svm",
            IntStream.range(0, 100)
                .mapToObj(i -> i % 2 + " " + (1 + i % 2) + ":1 " + (262_144 - i) + ":1\n")
                .collect(Collectors.joining()));
    JsonNode result =
        Job.run(
                "train",
                "--input",
                input,
                "--json",
                "--sigma",
                2,
                "--reg-param",
                1e-3,
                "--loss",
                "squared")
            .json();
    assertEquals("hashed", result.get("projection").asText());
    assertEquals(1, result.get("accuracy").asDouble());
  }

  @Test
  @Tag("slow")
  void kernelFlagsReachTheStage() throws IOException {
    JsonNode result =
        Job.train(
                write("data.csv", Job.csv()),
                "--kernel",
                "matern",
                "--nu",
                2.5,
                "--projection",
                "orthogonal",
                "--kernel-error")
            .json();
    assertEquals(
        "matern orthogonal",
        result.get("kernel").asText() + " " + result.get("projection").asText());
    assertEquals(2016, result.get("kernelError").get("pairs").asInt());
  }

  @Test
  void mistakesInTheFlagsNeedNoFile() {
    Path none = folder.resolve("none");
    Job.run().assertMistake("subcommand");
    Job.run("train").assertMistake("--input");
    Job.run("train", "--input", none, "--num-components", 0)
        .assertMistake("fastfood: --num-components given", "1 to");
    Job.run("train", "--input", none, "--degree", 2).assertMistake("degree", "ignore");
    Job.run("predict", "--input", "pom.xml", "--model", none, "--output", none)
        .assertMistake("no model");
    assertTrue(Job.run("featurize", "--help").succeeded().out().contains("--save-model"));
  }
}
