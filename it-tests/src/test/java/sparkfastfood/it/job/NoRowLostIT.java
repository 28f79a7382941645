package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.it.LocalSpark;
import sparkfastfood.job.read.ReadOptions;

/** Each record of an input is used, or counted and named as left out. */
class NoRowLostIT {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private Read read(String text, String... flags) throws IOException {
    return Read.of(write("table.txt", text), flags);
  }

  /** A title's line is its number here plus 2. */
  private static String titles(int rows, int opens, int closes, String closing) {
    return IntStream.range(0, rows)
        .mapToObj(
            i ->
                i % 9
                    + ","
                    + (i == opens ? "\"Odd one" : i == closes ? closing : "disc")
                    + ","
                    + i % 7
                    + "\n")
        .collect(Collectors.joining("", "a,title,y\n", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "'\t', 10, 310, Single 12\"",
    "',', 10, 11, Single 12\"",
    "';', 0, 2400, Single 12\"",
    "'\t', 2100, 2101, \"Other one",
    "'|', 0, -1, none"
  })
  void aStrayQuoteSwallowsNoRow(char delimiter, int opens, int closes, String closing)
      throws IOException {
    String table = titles(2500, opens, closes, closing);
    read(table.replace(',', delimiter)).is(table).says("plain text", "Line " + (opens + 2) + " ");
  }

  @Test
  @Tag("slow")
  void aStrayQuoteAtTheEndOfAPieceRepeatsNoRow() throws IOException {
    String padded = titles(4000, 3700, 3900, "12\"").replace("disc", "x".repeat(9000));
    assertEquals(4000, Read.of(write("large.csv", padded)).table().rows().count());
  }

  @Test
  void aCellOfSeveralLinesStaysOneCell() throws IOException {
    String table = "n,text\n1,a\n2,\"Dear Sir,\nyes, and\nno, too\"\n3,b\n";
    assertEquals("", read(table).is(table.replace("\"", "")).said());
    String doubtful = "street,y\nHigh St,1\n\"Via Roma, 12\nMilano\",5\nLow St,2\n";
    assertEquals(3, read(doubtful).says("1 line(s) that could be rows", "Line 3").rows().size());
    assertEquals(10, read(titles(20, 5, 15, "12\""), "--multiline").rows().size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"Average", "Total", "mean"})
  void aCategoryThatSoundsLikeATotalIsData(String word) throws IOException {
    Random random = new Random(1);
    StringBuilder all = new StringBuilder("x,grade,y\n");
    for (int part = 0; part < 20; part++) {
      StringBuilder rows = new StringBuilder();
      for (int left = part % 8; left >= 0; left--) {
        rows.append(
            "%d,%s,%d\n"
                .formatted(random.nextInt(6), left == 0 ? word : "Good", random.nextInt(90)));
      }
      write("parts/part-%02d.csv".formatted(part), "x,grade,y\n" + rows);
      all.append(rows);
    }
    Read.of(folder.resolve("parts")).is(all.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Total,820,80",
        "Average,20.5,2",
        "Yhteensä,820,80",
        "Total,,80\nMean,20,\nSource: us"
      })
  void totalsThatAddUpAreCountedInEveryPart(String footer) throws IOException {
    String rows =
        IntStream.rangeClosed(1, 40)
            .mapToObj(i -> "k" + i + "," + i + "," + (1 + i % 2 * 2) + "\n")
            .collect(Collectors.joining());
    for (int part = 0; part < 5; part++) {
      write("parts/" + part + ".csv", "key,x,y\n" + rows + footer + "\n");
    }
    Read.of(folder.resolve("parts"))
        .is("key,x,y\n" + rows.repeat(5))
        .says("Left out " + 5 * footer.lines().count() + " row(s)", footer.substring(0, 5));
  }

  @Test
  void commentsAndRepeatedHeadersAreCountedAndColoursAreKept() throws IOException {
    String rows = "#FF0000,1,2\nblue,3,4\n#00FF00,5,6\n";
    String comments = "# a note, in which, commas fall\n#\n".repeat(40) + "# by A, B, C\n";
    read(comments + "colour,x,y\n" + rows + "# paused\ncolour,x,y\n" + rows + "#end\n")
        .is("colour,x,y\n" + rows + rows)
        .says("first 81 line(s)", "2 line(s) as comments", "# paused", "1 line(s) that repeat");
    read("# made in 2024\n# a,b\n1,2\n4,3\n5,5\n").is("# a,b\n1,2\n4,3\n5,5\n");
    read("#,name\n1,a\n2,b\n").is("#,name\n1,a\n2,b\n");
    read("# 12 rows\n" + rows).is("c1,c2,c3\n" + rows);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "Measurements\n", "Measured in May, in Oslo, Norway\n\n"})
  void decimalCommasNeedNoHeader(String title) throws IOException {
    String rows = "1,5;red;big;2,5\n0,25;blue;small;7,75\n".repeat(9);
    assertEquals(List.of("1,5", "red", "big", "2,5"), read(title + rows).rows().get(0));
    Read.assertMistake(
        () -> read(title + rows + "1,5;red;big;2,5;3\n" + rows), "5 fields", "has 4");
  }

  @Test
  void aListInACellLeavesTheHeadersDelimiter() throws IOException {
    String table = "id,scores,y\n" + "1,2;3;4,5\n".repeat(9);
    read(table).is(table);
  }

  @Test
  void oneColumnIsNotSplitAtItsSpaces() throws IOException {
    for (String cell : List.of("New York", "2024-01-01 10:00", "5 kg")) {
      String table = "only\n" + (cell + "\n").repeat(9);
      Read.of(write("one.csv", table), new ReadOptions(), "only").is(table);
    }
  }

  @Test
  void aBackslashEscapesOnlyWhereNothingElseMakesSense() throws IOException {
    String start = "path,y\n" + "a,1\n".repeat(2100);
    read(start + "\"C:\\\",2\n\"27\\\" tv, black\",3\n\"12\\\"\",4\n\"a \"\"b\"\"\",5\n")
        .is(start + "C:\\,2\n27\" tv, black,3\n12\",4\na \"b\",5\n");
  }

  @Test
  void aReleasedModelReadsTextAsItDid() throws IOException {
    ReadOptions released = new ReadOptions().asReleased();
    Read.of(write("spark.csv", "item,y\na,1\n\"27\\\" tv\",2\n"), released)
        .is("item,y\na,1\n\"27\\\" tv\",2\n");
    String arff = "@relation r\n@attribute a real\n@attribute b real\n@data\n";
    Read.of(write("t.arff", arff + "1,2\n".repeat(9)), released).is("c1,c2\n" + "1,2\n".repeat(9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "parquet"})
  void aStreamsFolderGivesOnlyWhatWasCommitted(String format) throws Exception {
    write("in/rows.json", "{\"a\":1,\"y\":2}\n");
    Path out = folder.resolve("out");
    LocalSpark.spark()
        .readStream()
        .schema("a long, y long")
        .json(folder.resolve("in").toString())
        .writeStream()
        .format(format)
        .option("checkpointLocation", folder.resolve("checkpoint").toString())
        .trigger(Trigger.AvailableNow())
        .start(out.toString())
        .awaitTermination();
    List<Path> parts = new ArrayList<>();
    try (var listed = Files.newDirectoryStream(out, "part-*")) {
      listed.forEach(parts::add);
    }
    Files.copy(parts.get(0), out.resolve("part-00000-failed." + format));
    Path moved = Files.move(out, folder.resolve("moved"));
    Read.of(moved).is("a,y\n1,2\n").says("1 file(s)", "never committed");
    Read.of(moved + "/part-*").is("a,y\n1,2\n");
  }

  @Test
  void aDeltaTableIsRefusedWithTheRemedy() throws IOException {
    write("delta/_delta_log/00000000000000000000.json", "{}\n");
    write("delta/day=1/part-0.csv", Job.csv());
    for (String input : List.of("", "/delta", "/delta/*", "/delta/day=1")) {
      Read.assertMistake(() -> Read.of(folder + input), "Delta", "--table");
    }
  }
}
