package sparkfastfood.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.assertRefused;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.examples.ScoringService;
import sparkfastfood.ml.ColumnReading;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.serve.Predictor;

/** Exported models, with no Spark. */
class ServingIT {
  private static final Path ARTIFACT = Path.of("../serve/target");

  @TempDir static Path folder;
  private static Path export;

  @BeforeAll
  static void exportOne() throws IOException {
    export = folder.resolve("small.zip");
    Shop.regressor("gaussian").setCells("never").fit(Shop.rows(0, 200)).export(export.toString());
  }

  private static List<Path> servingJars() throws IOException {
    try (Stream<Path> files = Files.walk(ARTIFACT)) {
      return files
          .filter(
              file ->
                  file.getFileName()
                      .toString()
                      .matches("(spark-fastfood-serve-[\\d.]+|commons-math3.*)\\.jar"))
          .toList();
    }
  }

  private static double[] served(List<String> flags, List<String> arguments) throws Exception {
    Path probe = Path.of("sparkfastfood/it/ServingProbe.class");
    Files.createDirectories(folder.resolve(probe).getParent());
    Files.write(
        folder.resolve(probe), Files.readAllBytes(Path.of("target/test-classes").resolve(probe)));
    String classPath =
        Stream.concat(servingJars().stream(), Stream.of(folder))
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath));
    command.addAll(flags);
    command.add(ServingProbe.class.getName());
    command.addAll(arguments);
    Path errors = folder.resolve("errors.txt");
    Process process = new ProcessBuilder(command).redirectError(errors.toFile()).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), Files.readString(errors));
    return printed.lines().mapToDouble(Double::parseDouble).toArray();
  }

  @Test
  @Tag("slow")
  void everyKindOfModelMatchesSparkInAJvmWithoutIt() throws Exception {
    Dataset<Row> data = Shop.rows(0, 400);
    // Rows of the training period, and later ones.
    Dataset<Row> probes = Shop.rows(400, 420).union(Shop.rows(150_280, 150_300));
    Path rows = folder.resolve("rows.tsv");
    Files.write(
        rows,
        Stream.concat(
                Stream.of(String.join("\t", probes.columns())),
                probes.collectAsList().stream().map(row -> row.mkString("\t")))
            .toList());
    List<String> arguments = new ArrayList<>(List.of(rows.toString()));
    double[] expected = {};
    for (String family :
        List.of("gaussian", "poisson", "gamma", "tweedie", "binomial", "multinomial")) {
      FittedTable<?> model =
          family.endsWith("nomial")
              ? Shop.classifier(family).fit(data)
              : Shop.regressor(family).fit(data);
      assertEquals(family, model.summary().family());
      assertEquals(1, model.summary().parts().get("cells"));
      assertTrue(
          model.summary().columns().stream()
              .map(ColumnReading::kind)
              .toList()
              .containsAll(List.of("date", "number", "text", "category")),
          model.toString());
      arguments.add(folder.resolve(family).toString());
      model.export(folder.resolve(family).toString());
      expected = ArrayUtils.addAll(expected, Shop.outputs(model, probes));
    }
    for (List<String> flags :
        List.of(List.<String>of(), List.of("--add-modules=jdk.incubator.vector"))) {
      double[] found = served(flags, arguments);
      assertEquals(expected.length, found.length);
      for (int i = 0; i < found.length; i++) {
        // The features are floats, and the two paths round them differently.
        assertEquals(expected[i], found[i], 1e-3 * Math.max(1, Math.abs(expected[i])));
      }
    }
  }

  @Test
  void theArtifactIsSmall() throws IOException {
    List<Path> jars = servingJars();
    assertEquals(2, jars.size());
    assertTrue(jars.stream().mapToLong(jar -> jar.toFile().length()).sum() < 4_000_000);
  }

  @Test
  void typedCellsAreTheirTextAndOddOnesAreCounted() throws IOException {
    Predictor predictor = Predictor.load(export);
    assertEquals(
        predictor.predict(
            Map.of("price", "$2.50", "size", "0.5", "day", "3.2.2024", "town", "town 1")),
        predictor.predict(
            Map.of("PRICE", 2.5, "size", 0.5f, "day", LocalDate.of(2024, 2, 3), "town", "town 1")));
    assertTrue(Double.isFinite(predictor.predict(Map.of("price", "dear", "town", "Atlantis"))));
    assertEquals(new Predictor.OddCells(0, 1, 0, 0), predictor.oddCells().get("price"));
    assertEquals(new Predictor.OddCells(0, 0, 1, 0), predictor.oddCells().get("town"));
    assertEquals(new Predictor.OddCells(1, 0, 0, 0), predictor.oddCells().get("size"));
  }

  private static void assertLoadRefused(byte[] bytes, String... parts) throws IOException {
    Path file = Files.write(folder.resolve("bad.zip"), bytes);
    assertRefused(() -> Predictor.load(file), parts);
  }

  /** A whole archive again, with one entry changed. */
  private static byte[] rewritten(String name, UnaryOperator<byte[]> change) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile zip = new ZipFile(export.toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.setLevel(0);
      for (ZipEntry entry : zip.stream().toList()) {
        byte[] content = zip.getInputStream(entry).readAllBytes();
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(entry.getName().equals(name) ? change.apply(content) : content);
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void aDamagedCutOrNewerFileIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(export);
    assertLoadRefused(Arrays.copyOf(whole, whole.length / 2), "truncated", "export it again");
    for (int at : new int[] {100, whole.length / 2}) {
      byte[] flipped = whole.clone();
      flipped[at] ^= 1;
      assertLoadRefused(flipped, "damaged", "export it again");
    }
    assertLoadRefused("size,price\n".getBytes(UTF_8), "not an exported model");
    assertLoadRefused(
        rewritten(
            "manifest.properties",
            text ->
                new String(text, UTF_8)
                    .replaceFirst("formatVersion=\\d+", "formatVersion=99")
                    .getBytes(UTF_8)),
        "newer",
        "99",
        "Upgrade");
    assertLoadRefused(
        rewritten(
            "arrays.bin",
            arrays -> ByteBuffer.wrap(arrays).putInt(0, Integer.MAX_VALUE - 8).array()),
        "declares more bytes");
  }

  @Test
  void theScoringServiceAnswersOnLoopback() throws Exception {
    Predictor predictor = Predictor.load(export);
    HttpServer server = ScoringService.start(predictor, 0);
    try {
      assertTrue(server.getAddress().getAddress().isLoopbackAddress());
      HttpClient client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
      URI root =
          new URI(
              "http",
              null,
              server.getAddress().getAddress().getHostAddress(),
              server.getAddress().getPort(),
              "/",
              null,
              null);
      HttpResponse<String> answer =
          client.send(
              HttpRequest.newBuilder(root.resolve("predict?price=%242.50&town=town+3")).build(),
              HttpResponse.BodyHandlers.ofString());
      assertEquals(
          predictor.predict(Map.of("price", 2.5, "town", "town 3")),
          Double.parseDouble(answer.body()));
      assertEquals(
          400,
          client
              .send(
                  HttpRequest.newBuilder(root.resolve("predict?colour=red")).build(),
                  HttpResponse.BodyHandlers.discarding())
              .statusCode());
    } finally {
      server.stop(0);
    }
  }
}
