package sparkfastfood.ml.rows;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.ParsedRow;

/** How a table's parsed rows are packed. Most values are 0 or fit a float, and take less room. */
record TableInstanceBlocks(int columns) implements Blocks<TableInstance> {
  private static final byte NOTHING = 0;
  private static final byte FLOAT = 1;
  private static final byte LONG = 2;
  private static final byte VECTOR = 3;
  private static final byte TOKENS = 4;

  @Override
  public void write(TableInstance row, Packing out) {
    ParsedRow fields = row.fields();
    ByteBuffer bytes = out.room((1L + Long.BYTES) * columns + 2 * Double.BYTES + 1);
    for (int c = 0; c < columns; c++) {
      float narrow = (float) fields.number(c);
      if (fields.key(c) == 0) {
        bytes.put(NOTHING);
      } else if (narrow == fields.number(c) && narrow != 0) {
        bytes.put(FLOAT).putFloat(narrow);
      } else {
        bytes.put(LONG).putLong(fields.key(c));
      }
    }
    bytes.put((byte) Math.min(1, fields.objects().length));
    for (Object object : fields.objects()) {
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
  public TableInstance read(ByteBuffer in) {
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
        objects[c] = Packing.row(in);
      }
    }
    return new TableInstance(
        new ParsedRow(bits, objects), in.getDouble(), in.getDouble(), Packing.origin(in));
  }

  @Override
  public long hash(TableInstance row) {
    return row.fields().hash(1);
  }

  byte[] packOne(TableInstance row) {
    Packing out = new Packing();
    write(row, out);
    return out.take();
  }
}
