package sparkfastfood.job.prepare;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Rows as bytes: their count, where the text and numbers end, those, and then any other values as
 * Java serializes them, which takes several times as long.
 */
final class PackedRows {
  private static final int BLOCK_BYTES = 1 << 18;
  private static final int HEAD = 2 * Integer.BYTES;
  private static final int OTHER_BYTES = 64;

  // A tag of 0 or more is the length of a short text.
  private static final byte NULL = -1;
  private static final byte TEXT = -2;
  private static final byte DOUBLE = -3;
  private static final byte INTEGER = -4;
  private static final byte LONG = -5;
  private static final byte OTHER = -6;

  private static final String[] CHARACTERS =
      IntStream.range(0, 128).mapToObj(Character::toString).toArray(String[]::new);

  private ByteBuffer bytes = ByteBuffer.allocate(2 * BLOCK_BYTES);
  private final ArrayList<Object> others = new ArrayList<>();

  private PackedRows() {}

  static Iterator<byte[]> pack(Iterator<Row> rows) {
    PackedRows block = new PackedRows();
    return Stream.generate(() -> rows.hasNext() ? block.fill(rows) : new byte[0])
        .takeWhile(full -> full.length > 0)
        .iterator();
  }

  static int rows(byte[] block) {
    return ByteBuffer.wrap(block).getInt();
  }

  private byte[] fill(Iterator<Row> rows) {
    bytes.clear().position(HEAD);
    others.clear();
    int count = 0;
    for (;
        bytes.position() + OTHER_BYTES * others.size() < BLOCK_BYTES && rows.hasNext();
        count++) {
      Row row = rows.next();
      for (int i = 0; i < row.size(); i++) {
        write(row.get(i));
      }
    }
    bytes.putInt(0, count).putInt(Integer.BYTES, bytes.position());
    byte[] rest = others.isEmpty() ? new byte[0] : SerializationUtils.serialize(others);
    return Arrays.copyOf(room(rest.length).put(rest).array(), bytes.position());
  }

  private ByteBuffer room(int length) {
    if (bytes.remaining() < length + 1 + Long.BYTES) {
      bytes = ByteBuffer.allocate(2 * bytes.capacity() + length).put(bytes.flip());
    }
    return bytes;
  }

  private void write(@Nullable Object field) {
    if (field instanceof String text) {
      byte[] run = text.getBytes(StandardCharsets.UTF_8);
      room(run.length);
      (run.length <= Byte.MAX_VALUE
              ? bytes.put((byte) run.length)
              : bytes.put(TEXT).putInt(run.length))
          .put(run);
    } else if (field instanceof Double number) {
      room(0).put(DOUBLE).putDouble(number);
    } else if (field instanceof Integer || field instanceof Long) {
      room(0).put(field instanceof Long ? LONG : INTEGER).putLong(((Number) field).longValue());
    } else if (field == null) {
      room(0).put(NULL);
    } else {
      room(0).put(OTHER);
      others.add(field);
    }
  }

  static List<RowCache.Numbered> unpack(byte[] block, long first, boolean[] wanted) {
    ByteBuffer in = ByteBuffer.wrap(block);
    int count = in.getInt();
    int end = in.getInt();
    Iterator<?> others =
        end == block.length
            ? Collections.emptyIterator()
            : Parts.<List<?>>read(Arrays.copyOfRange(block, end, block.length)).iterator();
    List<RowCache.Numbered> rows = new ArrayList<>(count);
    while (rows.size() < count) {
      @Nullable Object[] fields = new Object[wanted.length];
      for (int c = 0; c < fields.length; c++) {
        Object field = read(in, others, wanted[c]);
        fields[c] = wanted[c] ? field : null;
      }
      rows.add(new RowCache.Numbered(first + rows.size(), fields));
    }
    return rows;
  }

  private static @Nullable Object read(ByteBuffer in, Iterator<?> others, boolean wanted) {
    byte tag = in.get();
    if (tag < TEXT) {
      return tag == OTHER
          ? others.next()
          : tag == DOUBLE
              ? (Object) in.getDouble()
              : tag == LONG ? (Object) in.getLong() : (Object) (int) in.getLong();
    }
    int length = tag == TEXT ? in.getInt() : Math.max(0, tag);
    int at = in.position();
    in.position(at + length);
    return !wanted || tag == NULL
        ? null
        : length == 1
            ? CHARACTERS[in.get(at)]
            : new String(in.array(), in.arrayOffset() + at, length, StandardCharsets.UTF_8);
  }
}
