package sparkfastfood.learn.additive;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.model.additive.Source;
import sparkfastfood.numeric.Batches;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.ParsedRow;

/**
 * Finds the most frequent keys of some sources in a whole table, as a word count does. Each
 * partition counts its keys, the counts are shuffled into buckets by key, and each bucket keeps its
 * share of the limit. So the driver gets only the keys that are kept, and they do not depend on the
 * partitioning.
 *
 * @param limit the most keys that are kept, of all the sources together
 */
public record KeyCounter(List<Source> sources, int buckets, int limit) implements Serializable {
  /** A task sends its counts on once it holds this many keys. */
  private static final int MAX_HELD_KEYS = 1 << 21;

  /** How often some keys of one source and one bucket occur. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record KeyCounts(int source, int bucket, long[] keys, long[] counts)
      implements Serializable {}

  /** The running counts of one source. */
  private static final class RunningCounts {
    final KeyIndex keys = new KeyIndex();
    long[] counts = new long[16];

    void add(long key, long count) {
      int index = keys.indexOf(key);
      if (index == counts.length) {
        counts = Arrays.copyOf(counts, 2 * index);
      }
      counts[index] += count;
    }

    KeyCounts pick(int source, int bucket, int[] indices) {
      return new KeyCounts(
          source,
          bucket,
          IntStream.of(indices).mapToLong(keys::key).toArray(),
          IntStream.of(indices).mapToLong(i -> counts[i]).toArray());
    }
  }

  private List<RunningCounts> newCounts() {
    return Stream.generate(RunningCounts::new).limit(sources.size()).toList();
  }

  /** The map side: counts a partition's keys. A key may come in several of the results. */
  public Iterator<KeyCounts> count(Iterator<TableInstance> rows) {
    return Batches.of(
        rows,
        () -> {
          List<RunningCounts> running = newCounts();
          List<Source.Sink> sinks =
              running.stream().<Source.Sink>map(own -> (key, value) -> own.add(key, 1)).toList();
          for (int held = 0; held < MAX_HELD_KEYS && rows.hasNext(); ) {
            ParsedRow row = rows.next().fields();
            held = 0;
            for (int s = 0; s < sources.size(); s++) {
              sources.get(s).keys(row, sinks.get(s));
              held += running.get(s).keys.size();
            }
          }
          return IntStream.range(0, sources.size())
              .boxed()
              .flatMap(s -> split(s, running.get(s)))
              .toList();
        });
  }

  private Stream<KeyCounts> split(int source, RunningCounts own) {
    Map<Integer, IntStream.Builder> byBucket = new TreeMap<>();
    for (int i = 0; i < own.keys.size(); i++) {
      int bucket = Math.floorMod(SplitMix64.hash(own.keys.key(i), 5), buckets);
      byBucket.computeIfAbsent(bucket, none -> IntStream.builder()).add(i);
    }
    return byBucket.entrySet().stream()
        .map(entry -> own.pick(source, entry.getKey(), entry.getValue().build().toArray()));
  }

  /** The reduce side: adds up the counts of one bucket, and keeps the most frequent keys. */
  public List<KeyCounts> mostFrequent(int bucket, Iterator<KeyCounts> parts) {
    List<RunningCounts> totals = newCounts();
    parts.forEachRemaining(
        part -> {
          for (int i = 0; i < part.keys.length; i++) {
            totals.get(part.source).add(part.keys[i], part.counts[i]);
          }
        });
    long[] ranks =
        IntStream.range(0, sources.size())
            .boxed()
            .flatMapToLong(
                s ->
                    IntStream.range(0, totals.get(s).keys.size())
                        .mapToLong(i -> rank(s, totals.get(s), i)))
            .sorted()
            .toArray();
    int room = limit / buckets;
    long cut = ranks.length > room ? ranks[ranks.length - 1 - room] : 0;
    return IntStream.range(0, sources.size())
        .mapToObj(
            s -> {
              RunningCounts own = totals.get(s);
              return own.pick(
                  s,
                  bucket,
                  IntStream.range(0, own.keys.size()).filter(i -> rank(s, own, i) > cut).toArray());
            })
        .toList();
  }

  /**
   * Orders keys by count, and ties by hash. It is 0 for a word or a cross that occurs once, which
   * says too little to earn a slot. A category that occurs once may be all that is known of its
   * row.
   */
  private long rank(int source, RunningCounts own, int index) {
    boolean category = sources.get(source).hasOneKey() && sources.get(source).partner() == null;
    return own.counts[index] < (category ? 1 : 2)
        ? 0
        : Math.min(Integer.MAX_VALUE, own.counts[index]) << 32
            | SplitMix64.hash(own.keys.key(index), source) >>> 32;
  }
}
