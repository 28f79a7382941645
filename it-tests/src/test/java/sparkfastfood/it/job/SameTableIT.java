package sparkfastfood.it.job;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.luben.zstd.ZstdOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream.BlockSize;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream.Parameters;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sparkfastfood.it.LocalSpark;

/** One seeded random table gives the same cells in every format and dialect, whole or in parts. */
@Tag("slow")
class SameTableIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> WORDS =
      List.of(
          "plain",
          "Average",
          "Total",
          "rosé",
          "two words",
          "a, b",
          "a;b",
          "x|y",
          "it's",
          "27\" tv, black",
          "12\"",
          "\"Heroes\" live",
          "C:\\dir\\",
          "#FF0000",
          "one\ntwo, three",
          "50% off",
          "<b>&",
          "");

  @TempDir Path folder;

  /** The first row holds the names, whose first letters give the columns' kinds. */
  private static List<List<String>> table(Random random) {
    List<String> names =
        new ArrayList<>(
            List.of("real", "whole", "text", "day", "text 2", "real 2")
                .subList(0, 3 + random.nextInt(4)));
    Collections.shuffle(names, random);
    List<List<String>> rows = new ArrayList<>(List.of(names));
    for (int count = 30 + random.nextInt(60); count > 0; count--) {
      rows.add(names.stream().map(name -> cell(name.charAt(0), random)).toList());
    }
    return rows;
  }

  private static String cell(char kind, Random random) {
    return switch (kind) {
      case 'r' ->
          random.nextInt(12) == 0
              ? ""
              : BigDecimal.valueOf(random.nextInt(9000) - 2000, 2)
                  .stripTrailingZeros()
                  .toPlainString();
      case 'w' -> String.valueOf(random.nextInt(40));
      case 'd' -> LocalDate.ofEpochDay(19_000 + random.nextInt(900)).toString();
      default -> WORDS.get(random.nextInt(WORDS.size()));
    };
  }

  private static boolean isNumber(String cell) {
    return cell.matches("-?[\\d.]+");
  }

  private static String lines(
      List<List<String>> rows, String delimiter, UnaryOperator<String> spell) {
    return rows.stream()
        .map(row -> row.stream().map(spell).collect(Collectors.joining(delimiter, "", "\n")))
        .collect(Collectors.joining());
  }

  private static String quoted(String cell) {
    return '"' + cell.replace("\"", "\"\"") + '"';
  }

  private static String csv(List<List<String>> rows, String delimiter) {
    return lines(
        rows,
        delimiter,
        cell -> cell.matches("(?s).*[\"\n" + delimiter + "].*") ? quoted(cell) : cell);
  }

  private static ArrayNode json(List<List<String>> rows) {
    ArrayNode objects = JSON.createArrayNode();
    for (List<String> row : rows.subList(1, rows.size())) {
      ObjectNode object = objects.addObject();
      for (int j = 0; j < row.size(); j++) {
        if (isNumber(row.get(j))) {
          object.put(rows.get(0).get(j), new BigDecimal(row.get(j)));
        } else {
          object.put(rows.get(0).get(j), row.get(j));
        }
      }
    }
    return objects;
  }

  private static String arff(List<List<String>> rows) {
    UnaryOperator<String> spell =
        cell ->
            isNumber(cell)
                ? cell
                : "'" + cell.replaceAll("['\"\\\\%]", "\\\\$0").replace("\n", "\\n") + "'";
    return rows.get(0).stream()
            .map(name -> "@ATTRIBUTE " + spell.apply(name) + " string\n")
            .collect(
                Collectors.joining("", "% Made, at random\n@relation r\n\n", "@data\n% Rows\n"))
        + lines(rows.subList(1, rows.size()), ", ", spell);
  }

  private static void write(String form, List<List<String>> rows, Path file) throws IOException {
    String text =
        switch (form) {
          case "tabs", "UTF-16" -> csv(rows, "\t");
          case "bars" -> csv(rows, "|");
          case "semicolons" ->
              csv(
                  rows.stream()
                      .map(row -> row.stream().map(cell -> cell.replace('.', ',')).toList())
                      .toList(),
                  ";");
          case "all quoted" ->
              "\uFEFF" + lines(rows, ",", SameTableIT::quoted).replace("\n", "\r\n");
          case "comments" -> ("# Part of " + rows.size() + ", or so\n").repeat(60) + csv(rows, ",");
          case "spaces" ->
              lines(rows, " ", cell -> "%12s".formatted(isNumber(cell) ? cell : quoted(cell)));
          case "JSON array" -> json(rows).toString();
          case "pretty JSON" -> json(rows).toPrettyString();
          case "JSON Lines" ->
              IntStream.range(0, rows.size() - 1)
                  .mapToObj(json(rows)::get)
                  .map(object -> object + "\n")
                  .collect(Collectors.joining());
          case "ARFF" -> arff(rows);
          default -> csv(rows, ",");
        };
    switch (form) {
      case "workbook" -> Workbooks.write(file, rows, UnaryOperator.identity());
      case "zip" ->
          Workbooks.zip(
              file, Map.of("d/", "", "d/t.csv", text, "__MACOSX/d/._t.csv", "x", "README", "x"));
      default -> {
        try (OutputStream out = packed(form, Files.newOutputStream(file))) {
          out.write(text.getBytes(form.equals("UTF-16") ? UTF_16 : UTF_8));
        }
      }
    }
  }

  private static OutputStream packed(String form, OutputStream out) throws IOException {
    return switch (form) {
      case "gzip", "JSON Lines" -> new GZIPOutputStream(out);
      case "bzip2" -> new BZip2CompressorOutputStream(out, 1);
      case "xz" -> new XZCompressorOutputStream(out, 0);
      case "zstd" -> new ZstdOutputStream(out);
      case "linked lz4" ->
          new FramedLZ4CompressorOutputStream(
              out, new Parameters(BlockSize.K64, true, false, true));
      default -> out;
    };
  }

  /** -Dfastfood.seeds=N tries more tables. */
  private static Stream<Object[]> seeded(int seeds, String... forms) {
    return IntStream.range(0, forms.length * Integer.getInteger("fastfood.seeds", seeds))
        .mapToObj(seed -> new Object[] {forms[seed % forms.length], seed});
  }

  static Stream<Object[]> forms() {
    return seeded(
        1,
        "commas",
        "tabs",
        "bars",
        "semicolons",
        "all quoted",
        "UTF-16",
        "comments",
        "spaces",
        "ARFF",
        "JSON Lines",
        "JSON array",
        "pretty JSON",
        "workbook",
        "zip",
        "gzip",
        "bzip2",
        "xz",
        "zstd",
        "linked lz4");
  }

  static Stream<Object[]> sparksForms() {
    return seeded(1, "csv", "json", "parquet");
  }

  private static void assertSame(List<List<String>> rows, Path input) throws IOException {
    Read read = Read.of(input);
    List<List<String>> found = new ArrayList<>(List.of(read.table().names()));
    boolean comma = read.table().dialect().parser().decimalComma();
    for (List<String> row : read.rows()) {
      found.add(
          row.stream().map(cell -> comma ? cell.replaceAll("(?<=\\d),", ".") : cell).toList());
    }
    for (int i = 0; i < Math.min(rows.size(), found.size()); i++) {
      assertEquals(rows.get(i), found.get(i), read.said());
    }
    assertEquals(rows.size(), found.size(), read.said());
  }

  @ParameterizedTest
  @MethodSource("forms")
  void aFormKeepsEveryCell(String form, int seed) throws IOException {
    Random random = new Random(31L * seed);
    List<List<String>> rows = table(random);
    write(form, rows, folder.resolve("whole"));
    assertSame(rows, folder.resolve("whole"));

    Path parts = Files.createDirectory(folder.resolve("parts"));
    // A sheet with under three rows is taken for a cover.
    int least = form.equals("workbook") ? 2 : 0;
    for (int part = 8, from = 1; from < rows.size(); part++) {
      int to = from + least + (part == 8 ? 0 : random.nextInt(25));
      to = to + least > rows.size() ? rows.size() : to;
      List<List<String>> some = new ArrayList<>(rows.subList(from, to));
      some.add(0, rows.get(0));
      write(form, some, parts.resolve("part." + part));
      from = to;
    }
    assertSame(rows, parts);
  }

  @ParameterizedTest
  @MethodSource("sparksForms")
  void sparksOwnWritersKeepEveryCell(String format, int seed) throws IOException {
    List<List<String>> rows = table(new Random(31L * seed + 1));
    List<String> names = rows.get(0);
    StructType schema = new StructType();
    for (String name : names) {
      schema =
          schema.add(name, name.startsWith("r") && !format.equals("csv") ? "double" : "string");
    }
    List<Row> typed = new ArrayList<>();
    for (List<String> row : rows.subList(1, rows.size())) {
      Object[] cells = row.stream().map(cell -> cell.isEmpty() ? null : cell).toArray();
      for (int j = 0; j < cells.length; j++) {
        boolean real = cells[j] != null && schema.apply(j).dataType().typeName().equals("double");
        cells[j] = real ? Double.valueOf(row.get(j)) : cells[j];
      }
      typed.add(RowFactory.create(cells));
    }
    JavaSparkContext context = new JavaSparkContext(LocalSpark.spark().sparkContext());
    // Spark writes a file for its first partition even if that is empty.
    Dataset<Row> data =
        LocalSpark.spark()
            .createDataFrame(
                context
                    .parallelize(List.<Row>of(), 1)
                    .union(context.parallelize(typed.subList(0, 5), 1))
                    .union(context.parallelize(typed.subList(5, typed.size()), 3)),
                schema);
    data.write()
        .option("header", true)
        .option("compression", "gzip")
        .format(format)
        .save(folder.resolve("out").toString());
    assertSame(rows, folder.resolve("out"));
  }
}
