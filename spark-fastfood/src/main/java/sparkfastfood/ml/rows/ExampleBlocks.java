package sparkfastfood.ml.rows;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.spark.sql.Row;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.solver.problem.Example;

/**
 * Packs examples into arrays of doubles, which Spark caches, spills and shuffles cheaply under any
 * serializer. An example is its label, weight and count of values, then its indices if it is
 * sparse, then its values.
 */
final class ExampleBlocks {
  private static final int BLOCK_LENGTH = 1 << 13;
  private static final int HEADER = 3;

  private ExampleBlocks() {}

  static Iterator<double[]> pack(Iterator<Row> rows, ExampleReader reader) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public double[] next() {
        DoubleBuffer block =
            DoubleBuffer.allocate(BLOCK_LENGTH + HEADER + Math.min(reader.width(), BLOCK_LENGTH));
        while (block.position() < BLOCK_LENGTH && rows.hasNext()) {
          Example example = reader.read(rows.next());
          block = example == null ? block : append(example, block);
        }
        return Arrays.copyOf(block.array(), block.position());
      }
    };
  }

  /** Returns the block, or a longer one. */
  private static DoubleBuffer append(Example example, DoubleBuffer given) {
    InputRow row = example.row().compact();
    int count = row.values().length;
    int length = HEADER + (count < row.width() ? 2 * count : count);
    DoubleBuffer block =
        given.remaining() >= length
            ? given
            : DoubleBuffer.allocate(given.position() + length).put(given.flip());
    block.put(example.label()).put(example.weight()).put(count);
    for (int k = 0; count < row.width() && k < count; k++) {
      block.put(row.index(k));
    }
    return block.put(row.values());
  }

  static Iterator<Example> unpack(Iterator<double[]> blocks, int width) {
    return new Iterator<>() {
      private DoubleBuffer block = DoubleBuffer.allocate(0);

      @Override
      public boolean hasNext() {
        while (!block.hasRemaining() && blocks.hasNext()) {
          block = DoubleBuffer.wrap(blocks.next());
        }
        return block.hasRemaining();
      }

      @Override
      public Example next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        double label = block.get();
        double weight = block.get();
        double[] values = new double[(int) block.get()];
        int[] indices = values.length < width ? new int[values.length] : null;
        for (int k = 0; indices != null && k < indices.length; k++) {
          indices[k] = (int) block.get();
        }
        block.get(values);
        return new Example(new InputRow(width, indices, values), label, weight);
      }
    };
  }
}
