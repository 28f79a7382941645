package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sparkfastfood.it.LocalSpark;
import sparkfastfood.job.read.Format;
import sparkfastfood.job.read.InputSource;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.read.Tables;
import sparkfastfood.job.write.Destination;
import sparkfastfood.job.write.TableWriter;

/** An output has all the input's rows, and its columns with their names, nesting and types. */
@Tag("slow")
class OutputsIT {
  private final SparkSession spark = LocalSpark.spark();

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private <T> T save(Table table, Format format, T path) throws IOException {
    TableWriter.write(
        spark.createDataFrame(table.rows(), table.schema()),
        format,
        table.dialect(),
        new Destination("--output", path.toString(), true, List.of(), InputSource.hadoop(spark)));
    return path;
  }

  @Test
  void nestedFieldsAreColumnsAndAreWrittenBackNested() throws IOException {
    String json =
        """
        {"z":1,"sensor":{"t":0.5,"T":2,"at":{"x":3}},"tags":["a","b"],"y":1}
        {"z":2,"tags":[],"y":2}
        """;
    Table table = Read.of(write("in.jsonl", json)).table();
    List<String> names = List.of("z", "sensor.t", "sensor.T_2", "sensor.at.x", "tags", "y");
    assertEquals(names, table.names());
    assertEquals(
        DataTypes.createArrayType(DataTypes.StringType), table.schema().apply("tags").dataType());
    Read parquet = Read.of(save(table, Format.PARQUET, folder.resolve("out.parquet")));
    assertEquals(names, parquet.table().names());
    assertEquals(
        json, Files.readString(save(parquet.table(), Format.JSON, folder.resolve("out.jsonl"))));
    assertEquals(
        "z,sensor.t,sensor.T,sensor.at.x,tags,y\n1,0.5,2,3,\"[\"\"a\"\",\"\"b\"\"]\",1\n2,,,,[],2\n",
        Files.readString(save(table, Format.CSV, folder.resolve("out.csv"))));
  }

  @Test
  void aModelFindsNestedColumnsAndThoseThatDifferOnlyInCase() throws IOException {
    String line = "{\"t\":%s,\"T\":%s,\"of\":{\"colour\":\"%s\"},\"y\":%s}\n";
    Path input =
        write(
            "in.jsonl",
            Job.rows().stream()
                .map(row -> line.formatted(row.toArray()))
                .collect(Collectors.joining()));
    Path model = folder.resolve("model");
    assertTrue(Job.train(input, "--model", model).json().get("columns").has("of.colour"));
    List<Object> predict = List.of("predict", "--model", model, "--overwrite", "--input");
    Path swapped = write("swapped.csv", "T,of.colour,t\n30,blue,1.5\n");
    Job.run(predict, swapped, "--output", folder.resolve("out.csv")).succeeded();
    List<String> lines = Files.readAllLines(folder.resolve("out.csv"));
    assertEquals("T,of.colour,t,prediction", lines.get(0));
    String row = line.formatted(1.5, 30, "blue", 0);
    Job.run(predict, write("one.jsonl", row), "--output", folder.resolve("out.jsonl")).succeeded();
    assertEquals(
        row.replace("}\n", ",\"prediction\":" + lines.get(1).replaceAll(".*,", "") + "}\n"),
        Files.readString(folder.resolve("out.jsonl")));
  }

  @Test
  void aColumnIsNeverTakenForItsTwinInAnotherCase() throws IOException {
    Table table =
        Read.of(write("in.csv", "x,T\n1,2\n"), new ReadOptions(), "x", "t", "T_2").table();
    assertEquals(1, table.find("T_2"));
    assertEquals(1, Read.of(write("in.csv", "T,t\n1,2\n")).table().find("t"));
    Table twice = Read.of(write("in.csv", "a,a\n1,2\n")).table();
    assertEquals(
        "a,a\n1,2\n", Files.readString(save(twice, Format.CSV, folder.resolve("out.csv"))));
    assertEquals(
        "{\"a\":\"1\",\"a_2\":\"2\"}\n",
        Files.readString(save(twice, Format.JSON, folder.resolve("out.json"))));
  }

  @Test
  void aCatalogsTableIsReadLikeAFile() {
    spark.sql("SELECT named_struct('b', 2.5) AS a, 'x' AS y").createOrReplaceTempView("sales");
    Read.of(Tables.ofCatalog(spark, "sales", new ReadOptions())).is("a.b,y\n2.5,x\n");
    for (String name : List.of("absent", "no.such", "not a name", "a.b.c.d", "")) {
      Read.assertMistake(() -> Tables.ofCatalog(spark, name, new ReadOptions()), "'" + name + "'");
    }
  }

  /** Spark 3.5 by default refuses these, unless the file says that Spark wrote it. */
  @Test
  void ancientDatesPassThroughParquet() throws IOException {
    Path file = folder.resolve("old.parquet");
    MessageType type =
        MessageTypeParser.parseMessageType(
            "message m { required int32 day (DATE); required int64 at (TIMESTAMP(MICROS,true)); }");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toString()))
            .withType(type)
            .build()) {
      writer.write(
          new SimpleGroup(type).append("day", -719_162).append("at", -60_000_000_000_000_000L));
    }
    Read read = Read.of(file);
    assertEquals("0001-01-01", read.rows().get(0).get(0));
    Read.of(save(read.table(), Format.PARQUET, folder.resolve("out.parquet"))).is(read.text());
  }

  @Test
  void aDamagedPageOfParquetIsAMistake() throws IOException {
    Path whole =
        save(Read.of(write("in.csv", Job.csv())).table(), Format.PARQUET, folder.resolve("out"));
    try (var parts = Files.newDirectoryStream(whole, "part-*")) {
      byte[] bytes = Files.readAllBytes(parts.iterator().next());
      Arrays.fill(bytes, 4, 200, (byte) -1);
      Read.assertMistake(() -> Read.of(Files.write(folder.resolve("damaged"), bytes)), "Parquet");
    }
  }

  /** Local files, but what the second task commits stays out of the driver's sight. */
  public static final class Unshared extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("unshared:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      boolean elsewhere = TaskContext.get() != null && TaskContext.getPartitionId() == 1;
      return elsewhere ? delete(from, true) : super.rename(from, to);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CSV", "PARQUET"})
  void aFolderThatExecutorsDoNotShareReplacesNothing(Format format) throws IOException {
    write("1.csv", Job.csv());
    write("2.csv", Job.csv());
    Table table = Read.of(folder).table();
    Path output = write("out", "precious");
    spark.conf().set("fs.unshared.impl", Unshared.class.getName());
    try {
      Read.assertMistake(
          () -> save(table, format, "unshared://" + output), "executors wrote", "share");
    } finally {
      spark.conf().unset("fs.unshared.impl");
    }
    assertEquals("precious", Files.readString(output));
  }
}
