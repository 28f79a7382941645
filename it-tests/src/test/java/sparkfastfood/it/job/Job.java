package sparkfastfood.it.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sparkfastfood.it.LocalSpark;
import sparkfastfood.job.FastfoodJob;

/** One run of the job in this JVM, and the small table that the job's tests share. */
record Job(int status, String out, String err) {
  /** Settings that spare the tests the tuning. */
  static final List<String> QUICK =
      List.of("--num-components", "64", "--sigma", "0.5", "--reg-param", "1e-4");

  static Job run(Object... arguments) {
    assertNotNull(LocalSpark.spark());
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words =
        Stream.of(arguments)
            .flatMap(word -> word instanceof List<?> more ? more.stream() : Stream.of(word))
            .map(Object::toString)
            .toArray(String[]::new);
    int status = FastfoodJob.run(new PrintWriter(out, true), new PrintWriter(err, true), words);
    return new Job(status, out.toString(), err.toString());
  }

  static Job train(Path input, Object... more) {
    return run("train", "--input", input, "--json", QUICK, List.of(more));
  }

  /** Rows of size, depth, colour and price, where the price depends on all three. */
  static List<List<String>> rows() {
    Random random = new Random(1);
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < 150; i++) {
      double size = random.nextInt(400) / 100.0;
      int depth = random.nextInt(50);
      int colour = random.nextInt(3);
      double price = Math.rint(100 * (Math.sin(2 * size) + depth / 50.0 + colour)) / 100;
      rows.add(
          List.of("" + size, "" + depth, List.of("rosé", "blue", "green").get(colour), "" + price));
    }
    return rows;
  }

  static String csv() {
    return "size,depth,colour,price\n"
        + rows().stream().map(row -> String.join(",", row) + "\n").collect(Collectors.joining());
  }

  Job succeeded() {
    assertEquals(0, status, err);
    return this;
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(succeeded().out);
  }

  void assertMistake(String... parts) {
    assertEquals(2, status, err);
    assertTrue(err.lines().count() <= 2 && Stream.of(parts).allMatch(err::contains), err);
    assertEquals("", out);
  }
}
