package sparkfastfood.learn.additive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Tokens;
import sparkfastfood.table.ParsedRow;

/** The keys that a source has in a sample, and their counts. */
final class Vocabulary {
  /** A sample has nearly all the keys if under this share of its occurrences are of new ones. */
  private static final double NEGLIGIBLE = 0.01;

  private final Source source;
  private final List<ParsedRow> sample;
  private final long[] keys;
  private final int[] counts;

  /** A word that is seen once says little, but a code may be all that is known of its rows. */
  private final int leastCount;

  private final boolean incomplete;

  /**
   * @param partial whether the table has more rows than the sample
   */
  Vocabulary(Source source, List<ParsedRow> sample, boolean partial) {
    this.source = source;
    this.sample = sample;
    LongStream.Builder all = LongStream.builder();
    sample.forEach(row -> source.keys(row, (key, value) -> all.add(key)));
    long[] sorted = all.build().toArray();
    Arrays.sort(sorted);
    int[] runs = new int[sorted.length];
    int distinct = 0;
    for (long key : sorted) {
      if (distinct == 0 || key != sorted[distinct - 1]) {
        sorted[distinct++] = key;
      }
      runs[distinct - 1]++;
    }
    this.keys = Arrays.copyOf(sorted, distinct);
    this.counts = Arrays.copyOf(runs, distinct);
    this.leastCount = source.hasOneKey() ? 1 : 2;
    // By Good and Turing, new keys come about as often as those that were seen once.
    double once = (double) IntStream.of(counts).filter(count -> count == 1).count();
    this.incomplete = partial && once > 0 && once >= NEGLIGIBLE * sorted.length;
  }

  /** Whether the table is likely to have many keys that the sample lacks. */
  boolean isIncomplete() {
    return incomplete;
  }

  /** A term like the sample's, with the keys that were counted in the whole table. */
  static Tokens ofTable(Tokens sampled, List<KeyCounter.KeyCounts> parts, long rows) {
    long[] keys =
        parts.stream().flatMapToLong(part -> LongStream.of(part.keys())).sorted().toArray();
    float[] scales = new float[sampled.scales().length == 0 ? 0 : keys.length + 1];
    Tokens term = new Tokens(sampled.source(), keys, scales, 0, sampled.normalised());
    if (scales.length > 0) {
      Arrays.fill(scales, sampled.scales()[sampled.keys().length]);
      for (KeyCounter.KeyCounts part : parts) {
        for (int i = 0; i < part.keys().length; i++) {
          int own = term.find(part.keys()[i]);
          int was = sampled.find(part.keys()[i]);
          scales[own] =
              sampled.normalised()
                  ? rarity(rows, part.counts()[i])
                  : was >= 0 ? sampled.scales()[was] : scales[own];
        }
      }
    }
    return term;
  }

  /** The inverse document frequency, smoothed so that the commonest words still count. */
  private static float rarity(long rows, long count) {
    return (float) (0.2 + 0.2 * Math.log((double) rows / (double) count));
  }

  double wanted() {
    return (double) IntStream.of(counts).filter(count -> count >= leastCount).count();
  }

  /** Whether the keys vary, and repeat more often than the values of an identifier do. */
  boolean repeats() {
    long repeated =
        IntStream.of(counts)
            .filter(count -> count > 1 && count < sample.size())
            .asLongStream()
            .sum();
    return source.aspect() == Source.Aspect.VALUES
        || repeated > (incomplete ? 0 : sample.size() / 50);
  }

  /** The commonest keys get their own slots, and the others share any that are left. */
  Tokens within(int slots) {

    int[] descending = IntStream.of(counts).map(count -> -count).sorted().toArray();
    int least = Math.max(leastCount, descending.length > slots ? 1 - descending[slots] : 0);
    int[] kept = IntStream.range(0, keys.length).filter(i -> counts[i] >= least).toArray();
    long lost = least > leastCount ? keys.length - kept.length : 0;
    Tokens plain =
        new Tokens(
            source,
            IntStream.of(kept).mapToLong(i -> keys[i]).toArray(),
            new float[0],
            (int) Math.min(slots - kept.length, 2 * lost),
            false);
    if (source.hasOneKey() || source.aspect() == Source.Aspect.ITEMS) {
      return plain;
    }
    boolean text = source.aspect() != Source.Aspect.VALUES;
    return new Tokens(
        source, plain.sorted(), text ? rarities(kept) : units(plain, kept), plain.shared(), text);
  }

  private float[] rarities(int[] kept) {
    float[] scales = new float[kept.length + 1];
    for (int i = 0; i < scales.length; i++) {
      scales[i] = rarity(sample.size(), i < kept.length ? counts[kept[i]] : 1);
    }
    return scales;
  }

  /** One over each position's mean size where it is not 0, and for the others over that of all. */
  private float[] units(Tokens term, int[] kept) {
    double[] sums = new double[kept.length + 1];
    sample.forEach(
        row ->
            source.keys(
                row,
                (key, value) -> {
                  sums[kept.length] += Math.abs(value);
                  int own = term.find(key);
                  if (own >= 0) {
                    sums[own] += Math.abs(value);
                  }
                }));
    float[] scales = new float[sums.length];
    for (int i = 0; i < scales.length; i++) {
      scales[i] =
          (float)
              Math.min(
                  1e30,
                  (i < kept.length ? counts[kept[i]] : IntStream.of(counts).sum())
                      / (sums[i] + Double.MIN_NORMAL));
    }
    return scales;
  }
}
