package sparkfastfood.ml.rows;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.holdout.Observation;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.ParsedRow;

/** How a table's parsed rows are packed. Most cells are 0 or fit a float, and take less room. */
record ObservationBlocks(int columns) implements Blocks<Observation> {
  private static final byte NOTHING = 0;
  private static final byte FLOAT = 1;
  private static final byte LONG = 2;
  private static final byte VECTOR = 3;
  private static final byte TOKENS = 4;

  @Override
  public void write(Observation row, Packing out) {
    ParsedRow cells = row.cells();
    ByteBuffer bytes = out.room((1L + Long.BYTES) * columns + 2 * Double.BYTES + 1);
    for (int c = 0; c < columns; c++) {
      float narrow = (float) cells.number(c);
      if (cells.key(c) == 0) {
        bytes.put(NOTHING);
      } else if (narrow == cells.number(c) && narrow != 0) {
        bytes.put(FLOAT).putFloat(narrow);
      } else {
        bytes.put(LONG).putLong(cells.key(c));
      }
    }
    bytes.put((byte) Math.min(1, cells.objects().length));
    for (Object object : cells.objects()) {
      out.room(1).put(object instanceof InputRow ? VECTOR : object == null ? NOTHING : TOKENS);
      if (object instanceof InputRow vector) {
        out.put(vector, false);
      } else if (object instanceof long[] tokens) {
        ByteBuffer room =
            out.room(Integer.BYTES + (long) Long.BYTES * tokens.length).putInt(tokens.length);
        Arrays.stream(tokens).forEach(room::putLong);
      }
    }
    out.room(2 * Double.BYTES).putDouble(row.label()).putDouble(row.weight());
    out.put(row.origin());
  }

  @Override
  public Observation read(ByteBuffer in) {
    long[] bits = new long[columns];
    for (int c = 0; c < columns; c++) {
      byte tag = in.get();
      bits[c] =
          tag == NOTHING
              ? 0
              : tag == FLOAT ? Double.doubleToRawLongBits(in.getFloat()) : in.getLong();
    }
    @Nullable Object[] objects = new Object[in.get() * columns];
    for (int c = 0; c < objects.length; c++) {
      byte tag = in.get();
      if (tag == TOKENS) {
        long[] tokens = new long[in.getInt()];
        in.asLongBuffer().get(tokens);
        in.position(in.position() + Long.BYTES * tokens.length);
        objects[c] = tokens;
      } else if (tag == VECTOR) {
        objects[c] = Packing.row(in, false);
      }
    }
    return new Observation(
        new ParsedRow(bits, objects), in.getDouble(), in.getDouble(), Packing.origin(in));
  }

  @Override
  public long hash(Observation row) {
    return row.cells().hash(1);
  }

  byte[] packOne(Observation row) {
    Packing out = new Packing();
    write(row, out);
    return out.take();
  }
}
