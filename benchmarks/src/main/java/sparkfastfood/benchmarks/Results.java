package sparkfastfood.benchmarks;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;

/** Times work, and prints results as JSON Lines for the Python side to tabulate. */
public final class Results {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private Results() {}

  /** A result, and the seconds that it took. */
  public record Timed<T>(T value, double seconds) {}

  public static <T> Timed<T> time(Supplier<T> work) {
    long start = System.nanoTime();
    T value = work.get();
    return new Timed<>(value, (System.nanoTime() - start) / 1e9);
  }

  public static void print(Object... namesAndValues) {
    ObjectNode result = JSON.createObjectNode();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      result.set(namesAndValues[i].toString(), JSON.valueToTree(namesAndValues[i + 1]));
    }
    try {
      System.out.println(JSON.writeValueAsString(result));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
