package sparkfastfood.ml.rows;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.Row;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.solver.Example;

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
        DoubleStream.Builder block = DoubleStream.builder();
        for (int length = 0; length < BLOCK_LENGTH && rows.hasNext(); ) {
          Example example = reader.read(rows.next());
          length += example == null ? 0 : append(example, block);
        }
        return block.build().toArray();
      }
    };
  }

  private static int append(Example example, DoubleStream.Builder block) {
    InputRow row = example.row().compact();
    int count = row.values().length;
    block.add(example.label()).add(example.weight()).add(count);
    for (int k = 0; count < row.width() && k < count; k++) {
      block.add(row.index(k));
    }
    Arrays.stream(row.values()).forEach(block);
    return HEADER + (count < row.width() ? 2 * count : count);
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
