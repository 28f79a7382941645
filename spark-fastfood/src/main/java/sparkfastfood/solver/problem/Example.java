package sparkfastfood.solver.problem;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SplitMix64;

/** A training row, with a positive weight. */
public record Example(InputRow row, double label, double weight) implements Serializable {
  public static double totalWeight(List<Example> examples) {
    return examples.stream().mapToDouble(Example::weight).sum();
  }

  public static List<InputRow> rows(List<Example> examples) {
    return examples.stream().map(Example::row).toList();
  }

  /** Wide rows make for a smaller sample: it holds at most 64 MiB of them, or two rows. */
  public static HashSample<Example> newSample(int capacity) {
    return new HashSample<>(capacity, 1 << 23);
  }

  /** A sample's examples, each with the weight of all its copies. */
  public static List<Example> of(HashSample<Example> sample) {
    return sample.items().stream()
        .map(held -> new Example(held.item().row, held.item().label, held.weight()))
        .toList();
  }

  /** Of the row and the label, and never negative. */
  public long hash(long seed) {
    return SplitMix64.hash(row.hash(seed), Double.doubleToLongBits(label + 0.0)) >>> 1;
  }

  public HashSample<Example> addTo(HashSample<Example> sample, long seed) {
    long hash = hash(seed);
    if (!sample.wants(hash)) {
      return sample;
    }
    InputRow compact = row.compact();
    int doubles = compact.values().length * (compact.indices() == null ? 2 : 3) / 2;
    return sample.add(hash, new Example(compact, label, weight), weight, doubles);
  }
}
