package sparkfastfood.it.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.ml.linalg.Vector;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import sparkfastfood.it.LocalSpark;

/** Files as people save them give the clean file's result, or a message with the remedy. */
class FileFormsIT {
  private static final String CLEAN = Job.csv();
  private static final String BODY = CLEAN.substring(CLEAN.indexOf('\n') + 1);
  private static final String EUROPEAN = CLEAN.replace(',', ';').replace('.', ',');

  @TempDir static Path folder;
  private static JsonNode expected;

  @BeforeAll
  static void trainOnTheCleanFile() throws IOException {
    expected = Job.train(write("clean.csv", CLEAN), "--label", "price").json();
    assertEquals(120, expected.get("trainRows").asInt());
    assertTrue(expected.get("rmse").asDouble() < expected.get("linearRmse").asDouble());
  }

  private static Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static void assertClean(Job job) throws IOException {
    for (String field : List.of("trainRows", "testRows", "rmse", "linearRmse")) {
      assertEquals(expected.get(field).asDouble(), job.json().get(field).asDouble(), 1e-5, field);
    }
  }

  static Stream<Arguments> forms() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    String json =
        Job.rows().stream()
            .map(
                row ->
                    "{\"size\": %s, \"depth\": %s, \"colour\": \"%s\", \"price\": %s}\n"
                        .formatted(row.toArray()))
            .collect(Collectors.joining());
    return Stream.of(
        Arguments.of(
            "byte-order mark and CRLF.csv",
            ("\uFEFF" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_8)),
        Arguments.of(
            "UTF-16 with tabs.txt",
            ("\uFEFF" + CLEAN.replace(',', '\t')).getBytes(StandardCharsets.UTF_16LE)),
        Arguments.of(
            "_Windows-1252 [decimal commas] (1).csv",
            EUROPEAN.getBytes(Charset.forName("windows-1252"))),
        Arguments.of("sep line.csv", ("sep=;\n" + EUROPEAN).getBytes(UTF_8)),
        Arguments.of(
            "title and blank rows.csv",
            ("Prices, by size\nAs of May,,,\n\n" + CLEAN.replace("\n1.", "\n\n,,,\n1."))
                .getBytes(UTF_8)),
        Arguments.of(
            "spaces and quotes.csv", CLEAN.replaceAll("[^,\n]+", " \"$0 \" ").getBytes(UTF_8)),
        Arguments.of(
            "odd names.csv",
            ("size.cm,Tiefe ä `${env:HOME}` __THIS__,\"it's, a\nname\",PRICE\n" + BODY)
                .getBytes(UTF_8)),
        Arguments.of("gzip with no extension", zipped.toByteArray()),
        Arguments.of("json lines.txt", json.getBytes(UTF_8)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void aSavedFormGivesTheCleanResult(String name, byte[] bytes) throws IOException {
    assertClean(Job.train(Files.write(folder.resolve(name), bytes), "--label", "price"));
  }

  @Test
  void withNoHeaderTheLastColumnIsTheLabel() throws IOException {
    assertClean(Job.train(write("bare.csv", BODY)));
  }

  @Test
  void aFolderOfPartsIsOneTable() throws IOException {
    Files.createDirectory(folder.resolve("parts"));
    int middle = CLEAN.indexOf('\n', CLEAN.length() / 2) + 1;
    write("parts/part-0.csv", CLEAN.substring(0, middle));
    write("parts/part-1.csv", "size,depth,colour,price\n" + CLEAN.substring(middle));
    write("parts/_SUCCESS", "");
    assertClean(Job.train(folder.resolve("parts")));
    write("parts/part-2.csv", "depth,size,colour,price\n1,2,blue,3\n");
    Job.train(folder.resolve("parts")).assertMistake("part-2.csv", "header that differs");
  }

  @Test
  void parquetIsRecognisedUnderAnyName() throws IOException {
    Path parquet = folder.resolve("parquet");
    LocalSpark.spark()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(write("typed.csv", CLEAN).toString())
        .write()
        .parquet(parquet.toString());
    assertClean(Job.train(parquet));
    try (Stream<Path> files = Files.list(parquet)) {
      assertClean(
          Job.train(
              Files.copy(
                  files
                      .filter(file -> file.toString().endsWith(".parquet"))
                      .findFirst()
                      .orElseThrow(),
                  folder.resolve("_table [1]"))));
    }
  }

  @ParameterizedTest
  @CsvSource({"-1, +1", "1, 2", "out, in"})
  void libsvmTakesAnyLabelsAndTopIndex(String outside, String inside) throws IOException {
    String text =
        LocalSpark.discRows(200, 1).stream()
            .map(
                row ->
                    "%s 1:%s 2:%s"
                        .formatted(
                            row.getDouble(1) == 1 ? inside : outside,
                            ((Vector) row.get(0)).apply(0),
                            ((Vector) row.get(0)).apply(1)))
            .collect(Collectors.joining("\n", "", "\n"));
    // The test file's top index is the lower with the first labels, and the higher with the others.
    Path training =
        write("training", outside.equals("-1") ? text + outside + " 1:1 2:1 5:1\n" : text);
    Path test = write("test", outside.equals("-1") ? text : text.replace("\n", " 9:4 # note\n"));
    JsonNode result = Job.train(training, "--test", test).json();
    assertEquals(200, result.get("testRows").asInt());
    assertTrue(result.get("accuracy").asDouble() > 0.9);
  }

  /** Over one piece of 32 MiB, so that tasks start in the middle of lines. */
  @Test
  void aSplitFileLosesAndRepeatsNoRow() throws IOException {
    String padding = "x".repeat(9000);
    Path file =
        write(
            "large.csv",
            IntStream.range(0, 4000)
                .mapToObj(i -> i % 7 + "," + padding + "," + i % 31 + "\r\n")
                .collect(Collectors.joining("", "a,b,y\r\n", "")));
    assertEquals(4000, Job.train(file, "--test-share", "0").json().get("trainRows").asInt());
  }

  @Test
  void whatCannotBeReadIsNamedWithItsRemedy() throws IOException {
    Job.train(write("stray.csv", CLEAN + "tall,3,blue,1\n".repeat(2)))
        .assertMistake("'size'", "'tall'", "--missing");
    Job.train(write("percent.csv", CLEAN.replaceAll("(?m)^([\\d.]+),", "$1%,")))
        .assertMistake("'size'", "%");
    Job.train(write("ragged.csv", CLEAN + "1,2\n")).assertMistake("Line 152", "2 cells");
    Job.train(write("quote.csv", CLEAN + "1,2,blue,\"3\n" + BODY))
        .assertMistake("Line 152", "never closed");
    Job.train(write("thousands.csv", "a;y\n1,234;1\n987;2\n"))
        .assertMistake("'1,234'", "--decimal");
    Job.train(write("bad.svm", "1 1:2\n0 1:3\n0 1:x\n")).assertMistake("Line 3", "'1:x'");
    Job.train(write("bad.json", "{\"a\": 1}\n{\"a\":\n")).assertMistake("Line 2", "JSON");
    Job.train(write("empty.csv", "")).assertMistake("empty");
    Job.train(write("header.csv", "a,b\n")).assertMistake("0 usable row");
    Job.train(write("book.xlsx", "PK\003\004")).assertMistake("workbook");
    Job.train(folder.resolve("absent.csv")).assertMistake("no file");
    Job.train(folder.resolve("clean.csv"), "--label", "cost").assertMistake("'cost'", "'price'");
  }

  @Test
  void theLimitsAreEnforced() throws IOException {
    Job.train(write("long.csv", "a".repeat(17 << 20))).assertMistake("16 MiB");
    Job.train(write("wide.csv", ("1,".repeat(5000) + "1\n").repeat(3)))
        .assertMistake("4096 columns");
    Job.train(
            write(
                "many.csv",
                IntStream.range(0, 6000)
                    .mapToObj(i -> "k" + i % 1200 + "," + i + "\n")
                    .collect(Collectors.joining("", "kind,y\n", ""))))
        .assertMistake("'kind'", "1000 categories");
  }
}
