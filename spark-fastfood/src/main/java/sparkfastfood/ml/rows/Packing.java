package sparkfastfood.ml.rows;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.problem.Origin;

/**
 * Writes values as bytes, which Spark caches, spills and shuffles cheaply under any serializer. Not
 * thread-safe.
 */
final class Packing {
  private ByteBuffer bytes = ByteBuffer.allocate(1 << 10).order(ByteOrder.LITTLE_ENDIAN);

  static ByteBuffer open(byte[] packed) {
    return ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The buffer, with room for so many more bytes. */
  ByteBuffer room(long length) {
    if (bytes.remaining() < length) {
      bytes =
          ByteBuffer.allocate(
                  Math.toIntExact(Math.max(2L * bytes.capacity(), bytes.position() + length)))
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(bytes.flip());
    }
    return bytes;
  }

  int size() {
    return bytes.position();
  }

  /** What has been written since the last call. */
  byte[] take() {
    byte[] taken = Arrays.copyOf(bytes.array(), bytes.position());
    bytes.clear();
    return taken;
  }

  void put(Origin origin) {
    room(3 * Long.BYTES + 1)
        .putLong(origin.key())
        .putLong(origin.group())
        .putDouble(origin.time())
        .put((byte) (origin.marked() ? 1 : 0));
  }

  static Origin origin(ByteBuffer in) {
    return new Origin(in.getLong(), in.getLong(), in.getDouble(), in.get() == 1);
  }

  /**
   * In whichever of its two forms is smaller, and in single precision if asked, or if that loses
   * nothing. The width's sign says which.
   */
  void put(InputRow given, boolean rounds) {
    InputRow row = given.compact();
    boolean single = rounds || areFloats(row.values());
    int count = row.values().length;
    ByteBuffer out =
        room(2 * Integer.BYTES + (long) count * (Integer.BYTES + Double.BYTES))
            .putInt(single ? ~row.width() : row.width())
            .putInt(count);
    for (int k = 0; count < row.width() && k < count; k++) {
      out.putInt(row.index(k));
    }
    for (double value : row.values()) {
      if (single) {
        out.putFloat((float) value);
      } else {
        out.putDouble(value);
      }
    }
  }

  private static boolean areFloats(double[] values) {
    for (double value : values) {
      if ((float) value != value) {
        return false;
      }
    }
    return true;
  }

  static InputRow row(ByteBuffer in) {
    int signed = in.getInt();
    boolean single = signed < 0;
    int width = single ? ~signed : signed;
    double[] values = new double[in.getInt()];
    int[] indices = values.length < width ? new int[values.length] : null;
    if (indices != null) {
      in.asIntBuffer().get(indices);
      in.position(in.position() + Integer.BYTES * indices.length);
    }
    if (single) {
      float[] narrow = new float[values.length];
      in.asFloatBuffer().get(narrow);
      Simd.floats().widen(narrow, 0, values, 0, values.length);
    } else {
      in.asDoubleBuffer().get(values);
    }
    in.position(in.position() + values.length * (single ? Float.BYTES : Double.BYTES));
    return new InputRow(width, indices, values);
  }

  void put(byte[] run) {
    room(Integer.BYTES + (long) run.length).putInt(run.length).put(run);
  }

  static byte[] run(ByteBuffer in) {
    byte[] run = new byte[in.getInt()];
    in.get(run);
    return run;
  }
}
