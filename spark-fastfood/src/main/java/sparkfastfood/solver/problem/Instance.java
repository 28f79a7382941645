package sparkfastfood.solver.problem;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SplitMix64;

/**
 * A training row, with a positive weight.
 *
 * @param offsets the outputs of a model that is to be corrected, or none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Instance(InputRow row, double label, double weight, Origin origin, double[] offsets)
    implements Serializable {
  private static final double[] NO_OFFSETS = {};
  private static final Origin NOWHERE = Origin.of(0);

  public Instance(InputRow row, double label, double weight) {
    this(row, label, weight, NOWHERE, NO_OFFSETS);
  }

  public static double totalWeight(List<Instance> instances) {
    return instances.stream().mapToDouble(Instance::weight).sum();
  }

  public static List<InputRow> rows(List<Instance> instances) {
    return instances.stream().map(Instance::row).toList();
  }

  public static List<Origin> origins(List<Instance> instances) {
    return instances.stream().map(Instance::origin).toList();
  }

  /** Wide rows make for a smaller sample: it holds at most 64 MiB of them, or two rows. */
  public static HashSample<Instance> newSample(int capacity) {
    return newSample(capacity, 0);
  }

  /** The same, with up to twice the bytes if so many are allowed. */
  public static HashSample<Instance> newSample(int capacity, long allowedBytes) {
    return new HashSample<>(
        capacity, Math.max(1 << 23, Math.min(1 << 24, allowedBytes / Double.BYTES)));
  }

  /** A sample's rows, each with the weight of all its copies. */
  public static List<Instance> of(HashSample<Instance> sample) {
    return sample.items().stream().map(held -> held.item().weighing(held.weight())).toList();
  }

  public Instance weighing(double other) {
    return new Instance(row, label, other, origin, offsets);
  }

  public Instance with(InputRow other) {
    return new Instance(other, label, weight, origin, offsets);
  }

  /**
   * Gives the instance a key from its values and its label, for rows that have no time or group.
   */
  public Instance hashed(long seed) {
    return new Instance(
        row,
        label,
        weight,
        Origin.of(SplitMix64.hash(row.hash(seed), Double.doubleToLongBits(label + 0.0)) >>> 1),
        offsets);
  }

  public HashSample<Instance> addTo(HashSample<Instance> sample) {
    if (!sample.wants(origin.key())) {
      return sample;
    }
    InputRow compact = row.compact();
    return sample.add(
        origin.key(),
        with(compact),
        weight,
        compact.values().length * (compact.indices() == null ? 2 : 3) / 2);
  }
}
