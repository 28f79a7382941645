package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.TaskContext;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.it.LocalSpark;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.serve.Predictor;

/** Names, types and folders that Hadoop's and Spark's own readers and writers stumble on. */
@Tag("slow")
class OddFilesIT {
  private static final List<String> QUICK = List.of("--effort", "quick", "--num-components", "16");

  @TempDir static Path shared;

  private final SparkSession spark = LocalSpark.spark();

  @TempDir Path folder;

  @BeforeAll
  static void train() throws IOException {
    Job.run(
            "train",
            "--input",
            Files.writeString(shared.resolve("in 10:30.csv"), Job.csv()),
            QUICK,
            "--test-share",
            0,
            "--model",
            shared.resolve("model"),
            "--export",
            shared.resolve("model 10:30.zip"),
            "--report",
            shared.resolve("report 10:30.html"))
        .succeeded();
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static Job predict(Object input, Object... more) {
    return Job.run("predict", "--model", shared.resolve("model"), "--input", input, List.of(more));
  }

  @Test
  void aNameMayHoldAColon() throws IOException {
    Path input = write("at 10:30.csv", Job.csv());
    Path output = Files.createDirectory(folder.resolve("out")).resolve("at 10:31.parquet");
    predict(input, "--output", output).succeeded();
    predict(folder + "/*.csv", "--output", output, "--overwrite").succeeded();
    try (var parts = Files.newDirectoryStream(output, "part-*")) {
      Path part = Files.copy(parts.iterator().next(), folder.resolve("at 10:32.parquet"));
      assertEquals(Job.rows().size(), Read.of(part).rows().size());
    }
    Predictor.load(shared.resolve("model 10:30.zip"));
  }

  @Test
  void aFileThatIsStillBeingCopiedIsLeftOutAndNamed() throws IOException {
    write("1.csv", "a,b\n1,2\n3,4\n");
    Path copying = write("2.csv._COPYING_", "a,b\n5,6\n7,8\n");
    Read.of(folder).is("a,b\n1,2\n3,4\n").says("2.csv._COPYING_");
    Read.of(folder + "/*").is("a,b\n1,2\n3,4\n");
    Read.of(copying).is("a,b\n5,6\n7,8\n");
  }

  @Test
  void anExportIsNeverAbsentWhileItIsReplaced() throws IOException {
    FittedTable<?> model =
        (FittedTable<?>) PipelineModel.load(shared.resolve("model").toString()).stages()[0];
    Path file = folder.resolve("live 10:30.zip");
    model.export(file.toString());
    AtomicBoolean exporting = new AtomicBoolean(true);
    CompletableFuture<Boolean> wentMissing =
        CompletableFuture.supplyAsync(
            () -> {
              while (exporting.get() && Files.exists(file)) {
                Thread.onSpinWait();
              }
              return exporting.get();
            });
    try {
      for (int i = 0; i < 10; i++) {
        model.export(file.toString());
      }
    } finally {
      exporting.set(false);
    }
    assertFalse(wentMissing.join());
    assertEquals(List.of("live 10:30.zip"), List.of(folder.toFile().list()));
  }

  @Test
  void jsonKeepsEveryField() throws IOException {
    List<String> lines =
        List.of(
            "{\"size\":1,\"depth\":3,\"colour\":\"blue\",\"none\":{},\"\":7,\"_corrupt_record\":\"x\",\"n\":null}",
            "{\"size\":1.50,\"depth\":3,\"colour\":\"blue\",\"of\":{\"\":[{}]},\"prediction\":{\"a\":1}}");
    Path input = write("in.jsonl", String.join("\n", lines));
    predict(input, "--output", folder.resolve("out.jsonl")).succeeded();
    assertEquals(
        lines,
        Files.readAllLines(folder.resolve("out.jsonl")).stream()
            .filter(line -> line.contains("prediction_2"))
            .map(line -> line.replaceFirst(",\"prediction_2\":[-\\d.E]+}$", "}"))
            .toList());
    predict(input, "--output", folder.resolve("out.csv")).succeeded();
    List<String> csv = Files.readAllLines(folder.resolve("out.csv"));
    assertEquals(
        "size,depth,colour,none,,_corrupt_record,n,of.,prediction.a,prediction_2", csv.get(0));
    assertTrue(csv.get(1).matches("1,3,blue,(\\{}|\\[]),7,x,,,,[-\\d.E]+"), csv.get(1));
  }

  @Test
  void anOutputTableReplacesTheFilesOfAnEarlierRunOnlyIfAsked() throws IOException {
    Path input = write("in.csv", Job.csv());
    Path database = folder.resolve("db");
    Path earlier = Files.createDirectories(database.resolve("scored")).resolve("part-0.parquet");
    Files.writeString(earlier, "old");
    spark.sql("CREATE DATABASE odd_files LOCATION '" + database + "'");
    try {
      predict(input, "--output-table", "odd_files.Scored").assertMistake("--overwrite");
      assertTrue(Files.exists(earlier));
      predict(input, "--output-table", "odd_files.Scored", "--overwrite").succeeded();
      assertEquals(Job.rows().size(), spark.table("odd_files.scored").count());
    } finally {
      spark.sql("DROP DATABASE odd_files CASCADE");
    }
  }

  /** Local files that only the driver sees. */
  public static final class DriverOnly extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("driver:///");
    }

    @Override
    public boolean exists(org.apache.hadoop.fs.Path path) throws IOException {
      return TaskContext.get() == null && super.exists(path);
    }
  }

  @Test
  void aModelsFolderThatExecutorsCannotSeeIsRefusedBeforeAnyRowIsRead() throws IOException {
    Path unreadable = write("in.csv", "a,b\n1,2,3,\"4\n");
    spark.conf().set("fs.driver.impl", DriverOnly.class.getName());
    try {
      Job.train(unreadable, "--model", "driver://" + folder.resolve("model"))
          .assertMistake("--model", "do not share");
    } finally {
      spark.conf().unset("fs.driver.impl");
    }
    assertEquals(List.of("in.csv"), List.of(folder.toFile().list()));
  }

  private static Binary half(int bits) {
    return Binary.fromConstantByteArray(
        ByteBuffer.allocate(2).order(ByteOrder.LITTLE_ENDIAN).putShort((short) bits).array());
  }

  @Test
  void halfFloatsAndUuidsAreReadFromParquet() throws IOException {
    boolean knowsHalves = !spark.version().startsWith("3."); // Its Parquet cannot write them.
    MessageType type =
        MessageTypeParser.parseMessageType(
            """
            message m {
              optional fixed_len_byte_array(16) key (UUID);
              optional group of {
                optional binary raw;
                optional group v (LIST) { repeated group list { optional fixed_len_byte_array(2) element %s; } }
              }
            }"""
                .formatted(knowsHalves ? "(FLOAT16)" : ""));
    UUID key = UUID.fromString("f81d4fae-7dec-11d0-a765-00a0c91e6bf6");
    Path file = folder.resolve("in.parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toString()))
            .withType(type)
            .build()) {
      Group row =
          new SimpleGroup(type)
              .append(
                  "key",
                  Binary.fromConstantByteArray(
                      HexFormat.of().parseHex(key.toString().replace("-", ""))));
      Group list = row.addGroup("of").append("raw", half(1)).addGroup("v");
      for (int bits : new int[] {0x3c00, 0xc100, 0x0001, 0x7bff, 0xfc00, 0x7e00}) {
        list.addGroup("list").append("element", half(bits));
      }
      list.addGroup("list");
      writer.write(row);
      writer.write(new SimpleGroup(type));
    }
    var table = Read.of(file).table();
    List<Row> rows = spark.createDataFrame(table.rows(), table.schema()).collectAsList();
    assertEquals(key.toString(), rows.get(0).getString(0));
    assertEquals("[1, 0]", Arrays.toString((byte[]) rows.get(0).get(1)));
    assertTrue(rows.get(1).isNullAt(0) && rows.get(1).isNullAt(2));
    if (knowsHalves) {
      assertEquals(
          Arrays.asList(1f, -2.5f, 0x1p-24f, 65504f, Float.NEGATIVE_INFINITY, Float.NaN, null),
          rows.get(0).getList(2));
    }
  }
}
