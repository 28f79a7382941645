package sparkfastfood.table;

import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Encodes a category as its mean label, shrunk by empirical Bayes. Rows fall into folds by a hash
 * of their inputs. A row gets the mean of the other folds, so its own label is never among its
 * features.
 *
 * @param deviation the standard deviation of the categories' true means
 * @param prior the weight that pulls a category towards the overall mean
 * @param leastSize the rows that a category needs to be kept
 * @param shareOfLeast the share that is kept of the categories with exactly that many rows
 * @param frequent the categories that are one-hot encoded, which already tells their rows apart
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record TargetEncoding(
    double[] means,
    double deviation,
    double prior,
    int leastSize,
    double shareOfLeast,
    Set<Long> frequent)
    implements Serializable {
  /** A byte's largest value stands for this many deviations, after a soft clip. */
  static final double RANGE = 3;

  /**
   * A category whose rows all have the same inputs lies in one fold. With at least this many rows
   * it uses that fold, since one row's label then leaks little.
   */
  private static final int ROWS_TO_POOL = 8;

  /** Appends the category's short key, and a byte for each fold and target, if it is kept. */
  void write(Tally tally, ByteArrayOutputStream out) {
    int size = CategoryCensus.size(tally);
    if (size < leastSize
        || (size == leastSize && (tally.category >>> 40) >= shareOfLeast * (1 << 24))) {
      return;
    }
    int targets = means.length;
    ByteBuffer entry =
        ByteBuffer.allocate(Integer.BYTES + CategoryCensus.FOLDS * targets)
            .putInt((int) tally.category);
    for (int fold = 0; fold < CategoryCensus.FOLDS; fold++) {
      boolean pooled =
          frequent.contains(tally.category)
              || (size >= ROWS_TO_POOL && CategoryCensus.sum(tally, targets, 0, fold) == 0);
      double weight = CategoryCensus.sum(tally, targets, 0, pooled ? -1 : fold);
      for (int k = 0; k < targets; k++) {
        double z =
            weight == 0
                ? 0
                : (CategoryCensus.sum(tally, targets, 1 + k, pooled ? -1 : fold)
                        - weight * means[k])
                    / (weight + prior)
                    / deviation;
        entry.put((byte) Math.round(Byte.MAX_VALUE * z / Math.sqrt(RANGE * RANGE + z * z)));
      }
    }
    out.writeBytes(entry.array());
  }

  /**
   * The entries that were written, in the order of their keys. Keys that two categories share are
   * dropped.
   */
  ColumnStats.Others collect(byte[] entries) {
    int length = CategoryCensus.FOLDS * means.length;
    int stride = Integer.BYTES + length;
    ByteBuffer all = ByteBuffer.wrap(entries);
    long[] sorted =
        IntStream.range(0, entries.length / stride)
            .mapToLong(i -> (long) all.getInt(i * stride) << 32 | i)
            .sorted()
            .toArray();
    long[] kept =
        IntStream.range(0, sorted.length)
            .filter(
                i ->
                    (i == 0 || sorted[i - 1] >> 32 != sorted[i] >> 32)
                        && (i == sorted.length - 1 || sorted[i + 1] >> 32 != sorted[i] >> 32))
            .mapToLong(i -> sorted[i])
            .toArray();
    byte[] encodings = new byte[kept.length * length];
    for (int i = 0; i < kept.length; i++) {
      System.arraycopy(
          entries, (int) kept[i] * stride + Integer.BYTES, encodings, i * length, length);
    }
    return new ColumnStats.Others(
        Arrays.stream(kept).mapToInt(entry -> (int) (entry >> 32)).toArray(),
        means.length,
        encodings);
  }
}
