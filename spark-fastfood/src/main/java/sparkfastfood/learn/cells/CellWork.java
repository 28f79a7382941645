package sparkfastfood.learn.cells;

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
import sparkfastfood.model.CellModel;
import sparkfastfood.model.CellSpace;
import sparkfastfood.numeric.Batches;
import sparkfastfood.solver.problem.Example;

/**
 * The two halves of fitting cells, with a shuffle between them: sending rows to their cells, and
 * solving each.
 */
public final class CellWork implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The floats that a task gathers before it sends them on. */
  private static final int BUFFER = 1 << 20;

  /** Some rows of one cell. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Block(int cell, float[] rows) {}

  /** The training rows, wherever they are, as fitting cells needs them. */
  public interface Shuffle {
    /** A sample of the rows that each of some cells holds, in the first partitioning. */
    List<List<Example>> sample(CellWork work, int[] cells, int capacity);

    /** Gives the sink each result of {@link CellWork#solve}, in any order. */
    void solve(CellWork work, Consumer<float[]> sink);
  }

  private final CellSpace space;
  private final List<CellModel.Layer> layers;
  private final Residuals residuals;
  private final double ridge;

  CellWork(CellSpace space, List<CellModel.Layer> layers, Residuals residuals, double ridge) {
    this.space = space;
    this.layers = layers;
    this.residuals = residuals;
    this.ridge = ridge;
  }

  public int cells() {
    return CellModel.count(layers);
  }

  /** The size of a result, without its held-out rows. */
  public long bytesOfCell() {
    return (long) Float.BYTES * residuals.task().outputs() * layers.get(0).map().width();
  }

  /** In the first partitioning. */
  public int cellOf(Example example) {
    return layers.get(0).tree().cellOf(space.place(example.row()));
  }

  List<CellRow> rows(List<Example> examples) {
    Iterator<Example> rest = examples.iterator();
    Residuals.Reader reader = residuals.reader(space);
    return IteratorUtils.toList(Batches.of(rest, () -> reader.next(rest)));
  }

  public Iterator<Block> route(Iterator<Example> examples) {
    Residuals.Reader reader = residuals.reader(space);
    return Batches.of(examples, () -> gather(reader, examples));
  }

  private List<Block> gather(Residuals.Reader reader, Iterator<Example> examples) {
    Map<Integer, List<float[]>> byCell = new HashMap<>();
    for (long size = 0; size < BUFFER && examples.hasNext(); ) {
      for (CellRow row : reader.next(examples)) {
        float[] packed = row.pack();
        size += packed.length;
        for (CellModel.Layer layer : layers) {
          byCell
              .computeIfAbsent(
                  layer.firstCell() + layer.tree().cellOf(row.row()), cell -> new ArrayList<>())
              .add(packed);
        }
      }
    }
    return byCell.entrySet().stream()
        .map(cell -> new Block(cell.getKey(), join(cell.getValue())))
        .toList();
  }

  private static float[] join(List<float[]> parts) {
    FloatBuffer joined = FloatBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
    parts.forEach(joined::put);
    return joined.array();
  }

  /**
   * Solves each cell, given its blocks together. A result is the cell's number, and then its {@link
   * CellFit#result}.
   */
  public Iterator<float[]> solve(Iterator<Block> given) {
    PeekingIterator<Block> blocks = PeekingIterator.peekingIterator(given);
    return Batches.of(
        blocks,
        () -> {
          int number = blocks.element().cell;
          FeatureMap<float[]> map =
              layers.stream()
                  .filter(layer -> number < layer.firstCell() + layer.tree().cells())
                  .findFirst()
                  .orElseThrow()
                  .map();
          CellFit cell = new CellFit(map, residuals.task().outputs(), ridge);
          while (blocks.hasNext() && blocks.element().cell == number) {
            cell.add(FloatBuffer.wrap(blocks.next().rows));
          }
          List<float[]> parts = cell.result();
          parts.add(0, new float[] {Float.intBitsToFloat(number)});
          return List.of(join(parts));
        });
  }

  /** For examples in this JVM. */
  public static Shuffle local(List<Example> examples) {
    return new Shuffle() {
      @Override
      public List<List<Example>> sample(CellWork work, int[] cells, int capacity) {
        int[] found = examples.parallelStream().mapToInt(work::cellOf).toArray();
        return IntStream.of(cells)
            .mapToObj(
                cell ->
                    IntStream.range(0, found.length)
                        .filter(r -> found[r] == cell)
                        .limit(capacity)
                        .mapToObj(examples::get)
                        .toList())
            .toList();
      }

      @Override
      public void solve(CellWork work, Consumer<float[]> sink) {
        Map<Integer, List<Block>> byCell =
            Cores.inParts(examples, part -> IteratorUtils.toList(work.route(part.iterator())))
                .stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(Block::cell));
        List<List<Block>> cells = List.copyOf(byCell.values());
        Cores.map(cells.size(), i -> work.solve(cells.get(i).iterator()).next()).forEach(sink);
      }
    };
  }
}
