package sparkfastfood.solver;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import sparkfastfood.numeric.SplitMix64;

/**
 * The distinct examples with the smallest hashes, which are the same however the data is ordered or
 * partitioned. Copies of an example become one, with the sum of their weights.
 */
public final class ExampleSample implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Wide rows make for a smaller sample: it holds at most this many nonzeros, or two rows. */
  private static final long MAX_NONZEROS = 1 << 23;

  private final int capacity;
  private final long seed;
  private final TreeMap<Long, Example> byHash = new TreeMap<>();
  private long nonzeros;

  /** Every example whose hash is at most this is held. */
  private long limit;

  public ExampleSample(int capacity, long seed) {
    this(capacity, seed, 1);
  }

  /** A sample that looks only at the given share of the hashes, so that its parts stay small. */
  public ExampleSample(int capacity, long seed, double share) {
    this.capacity = capacity;
    this.seed = seed;
    this.limit = share >= 1 ? Long.MAX_VALUE : (long) (share * Long.MAX_VALUE);
  }

  public ExampleSample add(Example example) {
    long hash =
        SplitMix64.hash(example.row().hash(seed), Double.doubleToLongBits(example.label() + 0.0))
            >>> 1;
    if (hash <= limit) {
      put(hash, new Example(example.row().compact(), example.label(), example.weight()));
      trim();
    }
    return this;
  }

  public ExampleSample merge(ExampleSample other) {
    limit = Math.min(limit, other.limit);
    other.byHash.forEach(this::put);
    trim();
    return this;
  }

  private void put(long hash, Example example) {
    Example held = byHash.get(hash);
    if (held == null) {
      nonzeros += example.row().nonzeros();
    }
    byHash.put(
        hash,
        held == null
            ? example
            : new Example(held.row(), held.label(), held.weight() + example.weight()));
  }

  private void trim() {
    while (!byHash.isEmpty()
        && (byHash.lastKey() > limit
            || byHash.size() > capacity
            || (nonzeros > MAX_NONZEROS && byHash.size() > 2))) {
      Map.Entry<Long, Example> dropped = byHash.pollLastEntry();
      nonzeros -= dropped.getValue().row().nonzeros();
      limit = Math.min(limit, dropped.getKey() - 1);
    }
  }

  /** The examples in the order of their hashes, so that any run of them is a sample too. */
  public List<Example> examples() {
    return List.copyOf(byHash.values());
  }

  /** Whether this is all of the data. */
  public boolean isComplete() {
    return limit == Long.MAX_VALUE;
  }

  /** Whether a wider share of the hashes would give a sample worth another pass. */
  public boolean isThin() {
    return !isComplete() && byHash.size() < capacity / 2 && nonzeros < MAX_NONZEROS / 2;
  }
}
