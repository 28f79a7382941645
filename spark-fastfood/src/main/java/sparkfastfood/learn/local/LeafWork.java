package sparkfastfood.learn.local;

import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.collections4.iterators.PeekingIterator;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.model.LocalModels;
import sparkfastfood.numeric.Batches;
import sparkfastfood.solver.problem.Instance;

/**
 * The two halves of fitting cells, with a shuffle between them: sending rows to their cells, and
 * solving each.
 */
public final class LeafWork implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The floats that a task gathers before it sends them on. */
  private static final int BUFFER = 1 << 20;

  /** Some rows of one cell. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Block(int leaf, float[] rows) {}

  /** The training rows, wherever they are, as fitting cells needs them. */
  public interface Shuffle {
    /** A sample of the rows that each of some cells holds, in the first partitioning. */
    List<List<Instance>> sample(LeafWork work, int[] leaves, int capacity);

    /** Gives the sink each result of {@link LeafWork#solve}, in any order. */
    void solve(LeafWork work, Consumer<float[]> sink);
  }

  private final LeafSpace space;
  private final List<LocalModels.Layer> layers;
  private final Residuals residuals;
  private final double ridge;

  LeafWork(LeafSpace space, List<LocalModels.Layer> layers, Residuals residuals, double ridge) {
    this.space = space;
    this.layers = layers;
    this.residuals = residuals;
    this.ridge = ridge;
  }

  public int leaves() {
    return LocalModels.count(layers);
  }

  /** The size of a result, without its held-out rows. */
  public long bytesOfLeaf() {
    return (long) Float.BYTES * residuals.task().outputs() * layers.get(0).map().width();
  }

  /** In the first partitioning. */
  public int leafOf(Instance instance) {
    return layers.get(0).tree().leafOf(space.place(instance.row()));
  }

  List<LeafRow> rows(List<Instance> instances) {
    Iterator<Instance> rest = instances.iterator();
    Residuals.LeafRowReader reader = residuals.reader(space);
    return IteratorUtils.toList(Batches.of(rest, () -> reader.next(rest)));
  }

  public Iterator<Block> route(Iterator<Instance> instances) {
    Residuals.LeafRowReader reader = residuals.reader(space);
    return Batches.of(instances, () -> gather(reader, instances));
  }

  private List<Block> gather(Residuals.LeafRowReader reader, Iterator<Instance> instances) {
    Map<Integer, List<float[]>> byLeaf = new HashMap<>();
    for (long size = 0; size < BUFFER && instances.hasNext(); ) {
      for (LeafRow row : reader.next(instances)) {
        float[] packed = row.pack();
        size += packed.length;
        for (LocalModels.Layer layer : layers) {
          byLeaf
              .computeIfAbsent(
                  layer.firstLeaf() + layer.tree().leafOf(row.row()), leaf -> new ArrayList<>())
              .add(packed);
        }
      }
    }
    return byLeaf.entrySet().stream()
        .map(leaf -> new Block(leaf.getKey(), join(leaf.getValue())))
        .toList();
  }

  private static float[] join(List<float[]> parts) {
    FloatBuffer joined = FloatBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
    parts.forEach(joined::put);
    return joined.array();
  }

  /**
   * Solves each cell, given its blocks together. A result is the cell's number, and then its {@link
   * LeafFit#result}.
   */
  public Iterator<float[]> solve(Iterator<Block> given) {
    PeekingIterator<Block> blocks = PeekingIterator.peekingIterator(given);
    return Batches.of(
        blocks,
        () -> {
          int number = blocks.element().leaf;
          FeatureMap<float[]> map =
              layers.stream()
                  .filter(layer -> number < layer.firstLeaf() + layer.tree().leaves())
                  .findFirst()
                  .orElseThrow()
                  .map();
          LeafFit leaf = new LeafFit(map, residuals.task().outputs(), ridge);
          while (blocks.hasNext() && blocks.element().leaf == number) {
            leaf.add(FloatBuffer.wrap(blocks.next().rows));
          }
          List<float[]> parts = leaf.result();
          parts.add(0, new float[] {Float.intBitsToFloat(number)});
          return List.of(join(parts));
        });
  }

  /** For examples in this JVM. */
  public static Shuffle local(List<Instance> instances) {
    return new Shuffle() {
      @Override
      public List<List<Instance>> sample(LeafWork work, int[] leaves, int capacity) {
        int[] found = instances.parallelStream().mapToInt(work::leafOf).toArray();
        return IntStream.of(leaves)
            .mapToObj(
                leaf ->
                    IntStream.range(0, found.length)
                        .filter(r -> found[r] == leaf)
                        .limit(capacity)
                        .mapToObj(instances::get)
                        .toList())
            .toList();
      }

      @Override
      public void solve(LeafWork work, Consumer<float[]> sink) {
        Map<Integer, List<Block>> byLeaf =
            Cores.inParts(instances, part -> IteratorUtils.toList(work.route(part.iterator())))
                .stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(Block::leaf));
        List<List<Block>> leaves = List.copyOf(byLeaf.values());
        Cores.map(leaves.size(), i -> work.solve(leaves.get(i).iterator()).next()).forEach(sink);
      }
    };
  }
}
