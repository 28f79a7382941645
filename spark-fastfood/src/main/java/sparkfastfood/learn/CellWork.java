package sparkfastfood.learn;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.solver.problem.Example;

/**
 * The two halves of fitting cells, with a shuffle between them: sending rows to their cells, and
 * solving each.
 */
public final class CellWork {
  /** The floats that a task gathers before it sends them on. */
  private static final int BUFFER = 1 << 20;

  /** Some rows of one cell. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Block(int cell, float[] rows) {}

  /** The training rows, wherever they are, as fitting cells needs them. */
  public interface Shuffle {
    /** A sample of the rows that each of some cells holds, in the first partitioning. */
    List<List<Example>> sample(NamedArrays work, int[] cells, int capacity, long seed);

    /** Gives the sink each result of {@link CellWork#solve}, in any order. */
    void solve(NamedArrays work, Consumer<float[]> sink);
  }

  private final NamedArrays arrays;
  private final CellSpace space;
  private final List<CellModel.Layer> layers;
  private final Residuals residuals;

  public CellWork(NamedArrays arrays) {
    this.arrays = arrays;
    this.space = new CellSpace(arrays);
    this.layers = CellModel.layers(arrays);
    this.residuals = new Residuals(arrays.part("residuals."));
  }

  public static boolean isDescribedBy(NamedArrays arrays) {
    return arrays.has("residuals.points");
  }

  public int cells() {
    return layers.stream().mapToInt(layer -> layer.tree().cells()).sum();
  }

  /** The size of a result, without its held-out rows. */
  public long bytesOfCell() {
    return (long) Float.BYTES * residuals.outputs() * layers.get(0).map().width();
  }

  /** In the first partitioning. */
  public int cellOf(Example example) {
    return layers.get(0).tree().cellOf(space.place(example.row()));
  }

  List<CellRow> rows(List<Example> examples) {
    List<CellRow> rows = new ArrayList<>();
    Residuals.Reader reader = residuals.reader(space);
    for (Iterator<Example> rest = examples.iterator(); rest.hasNext(); ) {
      rows.addAll(reader.next(rest));
    }
    return rows;
  }

  public Iterator<Block> route(Iterator<Example> examples) {
    Residuals.Reader reader = residuals.reader(space);
    return new Iterator<>() {
      private Iterator<Block> ready = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        return ready.hasNext() || examples.hasNext();
      }

      @Override
      public Block next() {
        if (!ready.hasNext()) {
          ready = gather(reader, examples);
        }
        return ready.next();
      }
    };
  }

  private Iterator<Block> gather(Residuals.Reader reader, Iterator<Example> examples) {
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
        .iterator();
  }

  private static float[] join(List<float[]> parts) {
    FloatBuffer joined = FloatBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
    parts.forEach(joined::put);
    return joined.array();
  }

  /**
   * Solves each cell, given its blocks together. A result holds the cell's number and its weights;
   * then for each held-out row its number, and the outputs of the cell fitted without such rows.
   */
  public Iterator<float[]> solve(Iterator<Block> blocks) {
    return new Iterator<>() {
      private @Nullable Block waiting = blocks.hasNext() ? blocks.next() : null;

      @Override
      public boolean hasNext() {
        return waiting != null;
      }

      @Override
      public float[] next() {
        if (waiting == null) {
          throw new NoSuchElementException();
        }
        Cell cell = new Cell(waiting.cell);
        for (;
            waiting != null && waiting.cell == cell.number;
            waiting = blocks.hasNext() ? blocks.next() : null) {
          cell.add(FloatBuffer.wrap(waiting.rows));
        }
        return cell.result();
      }
    };
  }

  private final class Cell {
    final int number;
    private final int outputs = residuals.outputs();
    private final FeatureMap<float[]> map;
    private final CellSums sums;
    private final List<CellRow> chunk = new ArrayList<>();
    private final Map<Integer, CellRow> heldOut = new TreeMap<>();

    Cell(int number) {
      this.number = number;
      this.map =
          layers.stream()
              .filter(layer -> number < layer.firstCell() + layer.tree().cells())
              .findFirst()
              .orElseThrow()
              .map();
      this.sums = new CellSums(map, 2 * outputs);
    }

    void add(FloatBuffer block) {
      while (block.hasRemaining()) {
        CellRow row = CellRow.unpack(block, map.settings().inputWidth(), outputs);
        if (row.heldOut() >= 0) {
          heldOut.merge(row.heldOut(), row, CellRow::plus);
        } else if (chunk.add(row) && chunk.size() == CellSums.CHUNK) {
          flush();
        }
      }
    }

    private void flush() {
      chunk.sort(CellRow.ORDER);
      List<CellRow> distinct = new ArrayList<>();
      for (CellRow row : chunk) {
        int last = distinct.size() - 1;
        if (last >= 0 && CellRow.ORDER.compare(distinct.get(last), row) == 0) {
          distinct.set(last, distinct.get(last).plus(row));
        } else {
          distinct.add(row);
        }
      }
      sums.add(distinct);
      chunk.clear();
    }

    float[] result() {
      flush();
      double ridge = arrays.number("ridge");
      List<float[]> parts = new ArrayList<>();
      List<CellRow> unseen = List.copyOf(heldOut.values());
      float[][] predicted = sums.predict(ridge, outputs, outputs, unseen);
      for (int r = 0; r < predicted.length; r++) {
        parts.add(new float[] {unseen.get(r).heldOut()});
        parts.add(predicted[r]);
      }
      sums.add(unseen);
      parts.addAll(0, List.of(sums.factor(ridge).solveSystem(sums.moments(0, outputs))));
      parts.add(0, new float[] {Float.intBitsToFloat(number)});
      return join(parts);
    }
  }

  /** For examples in this JVM. */
  public static Shuffle local(List<Example> examples) {
    return new Shuffle() {
      @Override
      public List<List<Example>> sample(NamedArrays arrays, int[] cells, int capacity, long seed) {
        Map<Integer, List<Example>> byCell =
            examples.stream().collect(Collectors.groupingBy(new CellWork(arrays)::cellOf));
        return IntStream.of(cells)
            .mapToObj(
                cell -> byCell.getOrDefault(cell, List.of()).stream().limit(capacity).toList())
            .toList();
      }

      @Override
      public void solve(NamedArrays arrays, Consumer<float[]> sink) {
        CellWork work = new CellWork(arrays);
        Map<Integer, List<Block>> byCell = new HashMap<>();
        work.route(examples.iterator())
            .forEachRemaining(
                block -> byCell.computeIfAbsent(block.cell, cell -> new ArrayList<>()).add(block));
        List<List<Block>> cells = List.copyOf(byCell.values());
        Cores.map(cells.size(), i -> work.solve(cells.get(i).iterator()).next()).forEach(sink);
      }
    };
  }
}
