package sparkfastfood.solver;

import java.util.List;
import java.util.stream.IntStream;

/** Sums over a range on this JVM's cores, in parts that are the same on every machine. */
final class Parts {
  private static final int MAX_PARTS = 8;
  private static final int MIN_LENGTH = 256;

  interface Part {
    double[] sum(int from, int to);
  }

  private Parts() {}

  static double[] sum(int length, Part part) {
    int parts = Math.max(1, Math.min(MAX_PARTS, length / MIN_LENGTH));
    List<double[]> sums =
        IntStream.range(0, parts)
            .parallel()
            .mapToObj(i -> part.sum(length * i / parts, length * (i + 1) / parts))
            .toList();
    return sums.stream().reduce(Pass::add).orElseThrow();
  }
}
