package sparkfastfood.numeric;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The distinct items with the smallest hashes, which are the same however the data is ordered or
 * partitioned. Copies of an item become one, with the sum of their weights.
 */
public final class HashSample<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A part holds this many times its share, so that it seldom lacks an item that the whole needs.
   */
  private static final double SLACK = 1.5;

  private static final int LEAST_PART = 64;

  /** An item, its copies' weight, and how much of the sample's size it takes. */
  public record Held<T>(long hash, T item, double weight, int size) {}

  /** Tells whether two items with one hash are copies. */
  public interface Equality<T> extends BiPredicate<T, T>, Serializable {}

  private @Nullable Equality<T> equality;
  private final int capacity;
  private final long maxSize;
  private final double share;
  private transient TreeMap<Long, Held<T>> byHash = new TreeMap<>();
  private long size;

  /** Every item whose hash is at most both of these is held: the whole's limit, and its parts'. */
  private long limit = Long.MAX_VALUE;

  private long partLimit;

  /**
   * Holds at most {@code capacity} items, whose sizes add up to at most {@code maxSize} unless
   * there are only two.
   */
  public HashSample(int capacity, long maxSize) {
    this(capacity, maxSize, 1, Long.MAX_VALUE);
  }

  private HashSample(int capacity, long maxSize, double share, long partLimit) {
    this.capacity = capacity;
    this.maxSize = maxSize;
    this.share = share;
    this.partLimit = partLimit;
  }

  /**
   * An empty sample for one of so many parts, which stays small. The merged one may not be {@link
   * #isSettled}.
   */
  public HashSample<T> forOneOf(int parts) {
    return new HashSample<T>(
            capacity,
            maxSize,
            Math.min(1, SLACK / parts + (double) LEAST_PART / capacity),
            Long.MAX_VALUE)
        .comparing(equality);
  }

  /**
   * An empty sample for another try, which looks at as many hashes as this one shows to be needed.
   */
  public HashSample<T> widened() {
    double filled = Math.max((double) byHash.size() / capacity, (double) size / maxSize);
    return new HashSample<T>(
            capacity, maxSize, 1, (long) (partLimit * (2 / Math.max(filled, 1e-3))))
        .comparing(equality);
  }

  /** Makes the sample keep different items apart even if their hashes collide. Returns this. */
  public HashSample<T> comparing(@Nullable Equality<T> test) {
    equality = test;
    return this;
  }

  /** Whether an item with this hash, which must not be negative, is worth making. */
  public boolean wants(long hash) {
    return hash <= Math.min(limit, partLimit);
  }

  public HashSample<T> add(long hash, T item, double weight, int itemSize) {
    if (wants(hash)) {
      put(new Held<>(hash, item, weight, itemSize));
      if (share < 1) {
        partLimit = trim(share, partLimit);
      } else {
        limit = trim(1, limit);
      }
    }
    return this;
  }

  public HashSample<T> merge(HashSample<T> other) {
    limit = Math.min(limit, other.limit);
    partLimit = Math.min(partLimit, other.partLimit);

    other.byHash.values().forEach(this::put);
    limit = trim(1, limit);
    return this;
  }

  private void put(Held<T> held) {
    Held<T> rival = equality == null ? null : byHash.get(held.hash);
    if (equality != null && rival != null && !equality.test(rival.item, held.item)) {
      put(new Held<>((held.hash + 1) & Long.MAX_VALUE, held.item, held.weight, held.size));
      return;
    }
    Held<T> earlier = byHash.put(held.hash, held);
    if (earlier == null) {
      size += held.size;
    } else {
      byHash.put(
          held.hash, new Held<>(held.hash, earlier.item, earlier.weight + held.weight, held.size));
    }
  }

  /**
   * Drops what is beyond the limits or the given share of the room, and returns the bound that this
   * leaves.
   */
  private long trim(double room, long bound) {
    while (!byHash.isEmpty()
        && (!wants(byHash.lastKey())
            || byHash.size() > room * capacity
            || (size > room * maxSize && byHash.size() > 2))) {
      Held<T> dropped = byHash.pollLastEntry().getValue();
      size -= dropped.size;
      bound = wants(dropped.hash) ? Math.min(bound, dropped.hash - 1) : bound;
    }
    return bound;
  }

  /** Field by field, since Java is slow to serialize so many small objects. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeObject(byHash.values().stream().map(Held::item).toArray());
    for (Held<T> held : byHash.values()) {
      out.writeLong(held.hash);
      out.writeDouble(held.weight);
      out.writeInt(held.size);
    }
  }

  @SuppressWarnings("unchecked") // They were written as such.
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    byHash = new TreeMap<>();
    for (Object item : (Object[]) in.readObject()) {
      Held<T> held = new Held<>(in.readLong(), (T) item, in.readDouble(), in.readInt());
      byHash.put(held.hash, held);
    }
  }

  /** In the order of their hashes, so that any run of them is a sample too. */
  public List<Held<T>> items() {
    return List.copyOf(byHash.values());
  }

  /** Whether this is the sample that one part with all the data would hold. */
  public boolean isSettled() {
    return limit <= partLimit;
  }

  /** Whether this is all of the data. */
  public boolean isComplete() {
    return Math.min(limit, partLimit) == Long.MAX_VALUE;
  }

  /**
   * The number of distinct items in the data: exact for a complete sample, and otherwise an
   * estimate.
   */
  public double distinct() {
    return isComplete() || byHash.isEmpty()
        ? byHash.size()
        : byHash.size() / ((double) byHash.lastKey() / Long.MAX_VALUE);
  }
}
