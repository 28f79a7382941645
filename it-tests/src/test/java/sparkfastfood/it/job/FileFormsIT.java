package sparkfastfood.it.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jpountz.lz4.LZ4FrameOutputStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.ml.linalg.Vector;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.it.LocalSpark;

/** Files as people save them give the clean file's result, or a message with the remedy. */
@Tag("slow")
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
    for (String field : List.of("trainRows", "testRows", "rmse")) {
      assertEquals(expected.get(field).asDouble(), job.json().get(field).asDouble(), 1e-5, field);
    }
    // The linear model's penalty is tuned on folds, which the columns' names have a part in.
    assertEquals(
        1, job.json().get("linearRmse").asDouble() / expected.get("linearRmse").asDouble(), 0.02);
  }

  /** Spellings that only the encoder makes the same. */
  static Stream<Arguments> forms() {
    return Stream.of(
        Arguments.of(
            "_Windows-1252 [decimal commas] (1).csv",
            EUROPEAN.getBytes(Charset.forName("windows-1252"))),
        Arguments.of(
            "decimal commas and units.csv",
            EUROPEAN.replaceAll("(?m)^([\\d,]+);(\\d+);(.*)$", "$1 kg;$2 cm;$3 €").getBytes(UTF_8)),
        Arguments.of(
            "odd names.csv",
            ("size.cm,Tiefe ä `${env:HOME}` __THIS__,\"it's, a\nname\",PRICE\n" + BODY)
                .getBytes(UTF_8)),
        Arguments.of("percent.csv", CLEAN.replaceAll("(?m)^([\\d.]+),", "$1%,").getBytes(UTF_8)),
        Arguments.of(
            "currency and a unit.csv",
            CLEAN.replaceAll("(?m)^([\\d.]+),(\\d+),", "€$1,$2 cm,").getBytes(UTF_8)),
        Arguments.of("accounts.csv", CLEAN.replaceAll("(?m),-([\\d.]+)$", ",($1)").getBytes(UTF_8)),
        Arguments.of(
            "full width.csv",
            ("size,depth,colour,price\n" + BODY.replace('1', '１').replace("blue", "Blue"))
                .getBytes(UTF_8)));
  }

  static Stream<Arguments> layouts() throws IOException {
    ByteArrayOutputStream framed = new ByteArrayOutputStream();
    try (OutputStream out = new LZ4FrameOutputStream(framed)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    return Stream.of(
        Arguments.of("sep line", ("sep=;\n" + CLEAN.replace(',', ';')).getBytes(UTF_8)),
        Arguments.of(
            "title and blank rows",
            ("Prices, by size\nAs of May,,,\n\n" + CLEAN.replace("\n1.", "\n\n,,,\n1."))
                .getBytes(UTF_8)),
        Arguments.of("spaces and quotes", CLEAN.replaceAll("[^,\n]+", " \"$0 \" ").getBytes(UTF_8)),
        Arguments.of(
            "units and a total",
            ("size,depth,colour,price\nm,cm,,EUR\n" + BODY + "Total,3675,,250.1\n")
                .getBytes(UTF_8)),
        Arguments.of("lz4", framed.toByteArray()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("layouts")
  void aLayoutGivesTheCleanCells(String name, byte[] bytes) throws IOException {
    Read.of(Files.write(folder.resolve(name), bytes)).is(CLEAN);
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
    Read.of(folder.resolve("parts")).is(CLEAN);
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
  @Tag("slow")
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
  @Tag("slow")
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

    Job.train(write("ragged.csv", CLEAN + "1,2\n")).assertMistake("Line 152", "2 fields");
    Job.train(write("quote.csv", CLEAN + "1,2,blue,\"3\n" + BODY))
        .assertMistake("Line 152", "never closed");
    Job.train(write("thousands.csv", "a;y\n1,234;1\n987;2\n"))
        .assertMistake("'1,234'", "--decimal");
    Job.train(write("bad.svm", "1 1:2\n0 1:3\n0 1:x\n")).assertMistake("Line 3", "'1:x'");
    Job.train(write("bad.json", "{\"a\": 1}\n{\"a\":\n")).assertMistake("Line 2", "JSON");
    Job.train(write("cut.json", "[{\"a\": 1},")).assertMistake("Record 2", "whole");
    Job.train(write("twice.json", "{\"a\": 1, \"a\": 2}\n"))
        .assertMistake("Line 1", "distinct keys");
    Job.train(write("note.json", "// Made today\n{\"a\": 1}\n")).assertMistake("Line 1", "JSON");
    Job.train(write("bare.json", "{}\n")).assertMistake("no fields");
    Job.train(write("sparse.arff", "@relation r\n@attribute a real\n@data\n{0 1}\n"))
        .assertMistake("sparse");
    Job.train(
            Workbooks.zip(folder.resolve("two.zip"), Map.of("train.csv", CLEAN, "test.csv", CLEAN)))
        .assertMistake("2 files", "Unpack");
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
  }

  @Test
  void aWorkbookIsReadFromTheSheetThatIsNamed() throws IOException {
    Path book = Workbooks.write(folder.resolve("prices.xlsx"), CLEAN);
    assertEquals(Read.of(book).text(), Read.of(book, "--sheet", "data").text());
    assertClean(Job.train(book));
    Job.train(book, "--sheet", "Costs").assertMistake("'Costs'", "'Data'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "parquet"})
  @Tag("slow")
  void aHiveFolderKeepsItsPartitionColumn(String format) throws IOException {
    Path root = folder.resolve("hive-" + format);
    LocalSpark.spark()
        .read()
        .option("header", true)
        .csv(write("flat.csv", CLEAN.replace("rosé", "a/b")).toString())
        .write()
        .option("header", true)
        .partitionBy("colour")
        .format(format)
        .save(root.toString());
    Files.delete(root.resolve("._SUCCESS.crc"));
    Files.writeString(root.resolve("_SUCCESS"), "{\"committer\": \"magic\"}");
    for (String input : List.of(root.toString(), root + "/*")) {
      JsonNode result =
          Job.run(
                  "train",
                  "--input",
                  input,
                  "--json",
                  Job.QUICK,
                  "--label",
                  "colour",
                  "--test-share",
                  0)
              .json();
      assertEquals(
          "classification 150", result.get("task").asText() + " " + result.get("trainRows"));
    }
  }

  @Test
  @Tag("slow")
  void parquetsNanosecondsAndNamesThatDifferInCaseAreRead() throws IOException {
    MessageType type =
        MessageTypeParser.parseMessageType(
            "message m { required int64 at (TIMESTAMP(NANOS,false)); required double x; required double X; required double y; }");
    Path file = folder.resolve("pandas.parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toString()))
            .withType(type)
            .build()) {
      for (int i = 0; i < 60; i++) {
        writer.write(
            new SimpleGroup(type)
                .append("at", (1_704_067_200L + 86_400L * i) * 1_000_000_000)
                .append("x", i % 7.0)
                .append("X", i % 5.0)
                .append("y", i / 7.0));
      }
    }
    JsonNode columns = Job.train(file, "--test-share", 0).json().get("columns");
    assertTrue(
        columns.size() == 3 && columns.get("at").asText().contains("2024-02-29"),
        columns.toString());
  }

  @Test
  void cellsThatHoldNoNumberAreCounted() throws IOException {
    String stray =
        Stream.of("tall", "#DIV/0!", "-", "-inf")
            .map(cell -> cell + ",3,blue,1\n")
            .collect(Collectors.joining());
    String size =
        Job.train(write("stray.csv", CLEAN + stray), "--test-share", 0)
            .json()
            .at("/columns/size")
            .asText();
    assertTrue(Stream.of("numbers", "'tall'", "1 infinite").allMatch(size::contains), size);
    String sparse =
        IntStream.range(0, 40)
            .mapToObj(i -> i / 9.0 + " 1:" + (i == 3 ? "nan" : i == 4 ? "-999" : i) + "\n")
            .collect(Collectors.joining());
    assertTrue(
        Job.train(write("gaps.svm", sparse), "--missing", "-999", "--test-share", 0)
            .json()
            .at("/columns/features")
            .asText()
            .contains("2 missing"));
  }

  @Test
  @Tag("slow")
  void naCanBeAClassAndARareClassIsTrainedOn() throws IOException {
    String regions = CLEAN.replace("rosé", "NA").replace("blue", "EU").replace("green", "APAC");
    assertEquals(
        0,
        Job.train(write("regions.csv", regions), "--label", "colour")
            .json()
            .get("skippedRows")
            .asInt());
    for (int rare = 0; rare < 5; rare++) {
      int row = rare;
      Job.train(
              write(
                  "rare.csv",
                  IntStream.range(0, 12)
                      .mapToObj(i -> i % 7 + ".5," + (i == row ? "yes\n" : "no\n"))
                      .collect(Collectors.joining("", "x,y\n", ""))),
              "--test-share",
              0.7)
          .succeeded();
    }
  }

  /** Seeded: whatever the bytes, the job trains or names a mistake. */
  @Test
  @Tag("slow")
  void damagedFilesGiveAResultOrAClearError() throws IOException {
    Random random = new Random(1);
    List<byte[]> sources =
        List.of(
            CLEAN.getBytes(UTF_8),
            "1 1:2 3:4\n0 2:1\n".repeat(9).getBytes(UTF_8),
            Zstd.compress(CLEAN.getBytes(UTF_8)),
            ("[" + "{\"a\": {\"b\": 1}, \"y\": \"\"},\n".repeat(9) + "{}]").getBytes(UTF_8),
            ("@relation r\n@attribute 'a' real\n@attribute y real\n@data\n" + "1,'2'\n".repeat(9))
                .getBytes(UTF_8),
            Files.readAllBytes(Workbooks.zip(folder.resolve("whole.zip"), Map.of("t.csv", CLEAN))),
            Files.readAllBytes(Workbooks.write(folder.resolve("whole.xlsx"), CLEAN)));
    for (int i = 0; i < 40; i++) {
      byte[] source = sources.get(i % sources.size());
      byte[] bytes = Arrays.copyOf(source, 1 + random.nextInt(source.length + 50));
      random
          .ints(1L << random.nextInt(10), 0, bytes.length)
          .forEach(at -> bytes[at] = (byte) random.nextInt());
      Job job = Job.train(Files.write(folder.resolve("damaged"), bytes));
      assertNotEquals(1, job.status(), i + ": " + job.err());
    }
  }
}
