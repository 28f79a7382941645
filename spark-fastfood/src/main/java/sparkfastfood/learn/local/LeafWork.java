package sparkfastfood.learn.local;

import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.collections4.iterators.PeekingIterator;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.Batches;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Origin;

/** Runs a job of the local models: a map over the training rows, a shuffle by key, and a reduce. */
public final class LeafWork {
  /** The floats that a task gathers before it sends them on. More make for fewer, larger blocks. */
  private static final int BUFFER = 1 << 22;

  /** Some packed rows that have one key. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Block(int key, float[] rows) {}

  /**
   * Takes the next few instances, and gives the sink packed rows with their keys. Not thread-safe.
   */
  public interface Router {
    void route(Iterator<Instance> instances, ObjIntConsumer<float[]> sink);
  }

  /** What to send to each key, and what to make of all that a key receives. */
  public interface Job<R extends Serializable> extends Serializable {
    /** Keys run from 0 up to this. */
    int keys();

    /** About the size of one key's result. */
    long bytesOfResult();

    Router newRouter();

    /** Must take every block. Is not called for a key with no rows. */
    R reduce(int key, Iterator<FloatBuffer> blocks);
  }

  /** The training rows, wherever they are. */
  public interface Shuffle {
    /** Gives the sink each key's result, in any order. */
    <R extends Serializable> void run(Job<R> job, Consumer<R> sink);
  }

  private LeafWork() {}

  /** A number from 0 to 1 that depends only on a row's key, by which tasks agree on a sample. */
  public static double rank(Origin origin, long salt) {
    return (SplitMix64.hash(origin.key(), salt) >>> 11) * 0x1p-53;
  }

  /** The map side of a job. */
  public static Iterator<Block> route(Job<?> job, Iterator<Instance> instances) {
    Router router = job.newRouter();
    return Batches.of(
        instances,
        () -> {
          Map<Integer, List<float[]>> byKey = new HashMap<>();
          long[] size = {0};
          while (size[0] < BUFFER && instances.hasNext()) {
            router.route(
                instances,
                (row, key) -> {
                  byKey.computeIfAbsent(key, unseen -> new ArrayList<>()).add(row);
                  size[0] += row.length;
                });
          }
          return byKey.entrySet().stream()
              .map(rows -> new Block(rows.getKey(), join(rows.getValue())))
              .toList();
        });
  }

  private static float[] join(List<float[]> parts) {
    FloatBuffer joined = FloatBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
    parts.forEach(joined::put);
    return joined.array();
  }

  /** The reduce side of a job. The blocks of each key must come together. */
  public static <R extends Serializable> Iterator<R> reduce(Job<R> job, Iterator<Block> sorted) {
    PeekingIterator<Block> blocks = PeekingIterator.peekingIterator(sorted);
    return Batches.of(
        blocks,
        () -> {
          int key = blocks.element().key;
          return List.of(
              job.reduce(
                  key,
                  new Iterator<>() {
                    @Override
                    public boolean hasNext() {
                      return blocks.hasNext() && blocks.element().key == key;
                    }

                    @Override
                    public FloatBuffer next() {
                      return FloatBuffer.wrap(blocks.next().rows);
                    }
                  }));
        });
  }

  /** For instances in this JVM. */
  public static Shuffle local(List<Instance> instances) {
    return new Shuffle() {
      @Override
      public <R extends Serializable> void run(Job<R> job, Consumer<R> sink) {
        List<List<Block>> byKey =
            List.copyOf(
                Cores.inParts(instances, part -> IteratorUtils.toList(route(job, part.iterator())))
                    .stream()
                    .flatMap(List::stream)
                    .collect(Collectors.groupingBy(Block::key))
                    .values());
        Cores.map(byKey.size(), i -> reduce(job, byKey.get(i).iterator()).next()).forEach(sink);
      }
    };
  }
}
