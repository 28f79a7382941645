package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.lang3.SerializationUtils;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.TableRow;

/**
 * Packs a raw row for its way to the driver, in a fraction of the time that Java's serialization
 * takes.
 */
final class RawRows {
  private static final byte NULL = 0;
  private static final byte SHORT_TEXT = 1;
  private static final byte TEXT = 2;
  private static final byte DOUBLE = 3;
  private static final byte LONG = 4;
  private static final byte VECTOR = 5;
  private static final byte INSTANT = 6;
  private static final byte DATE = 7;
  private static final byte BOOLEAN = 8;
  private static final byte LIST = 9;
  private static final byte MAP = 10;
  private static final byte OTHER = 11;

  private RawRows() {}

  static byte[] pack(TableRow row) {
    Packing out = new Packing();
    out.room(Integer.BYTES + Double.BYTES + 1)
        .putInt(row.fields().length)
        .putDouble(row.weight())
        .put((byte) (row.marked() ? 1 : 0));
    for (Object field : row.fields()) {
      write(field, out);
    }
    write(row.label(), out);
    write(row.group(), out);
    return out.take();
  }

  static TableRow unpack(byte[] packed) {
    ByteBuffer in = Packing.open(packed);
    @Nullable Object[] fields = new Object[in.getInt()];
    double weight = in.getDouble();
    boolean marked = in.get() == 1;
    for (int c = 0; c < fields.length; c++) {
      fields[c] = read(in);
    }
    return new TableRow(fields, read(in), weight, read(in), marked);
  }

  private static void write(@Nullable Object field, Packing out) {
    ByteBuffer bytes = out.room(1 + 2 * Long.BYTES);
    if (field == null) {
      bytes.put(NULL);
    } else if (field instanceof String text) {
      byte[] run = text.getBytes(StandardCharsets.UTF_8);
      if (run.length <= Byte.MAX_VALUE) {
        out.room(2L + run.length).put(SHORT_TEXT).put((byte) run.length).put(run);
      } else {
        bytes.put(TEXT);
        out.put(run);
      }
    } else if (field instanceof Double number) {
      bytes.put(DOUBLE).putDouble(number);
    } else if (field instanceof Long whole) {
      bytes.put(LONG).putLong(whole);
    } else if (field instanceof InputRow vector) {
      bytes.put(VECTOR);
      out.put(vector, false);
    } else if (field instanceof Instant instant) {
      bytes.put(INSTANT).putLong(instant.getEpochSecond()).putInt(instant.getNano());
    } else if (field instanceof LocalDate date) {
      bytes.put(DATE).putLong(date.toEpochDay());
    } else if (field instanceof Boolean flag) {
      bytes.put(BOOLEAN).put((byte) (flag ? 1 : 0));
    } else if (field instanceof List<?> items) {
      bytes.put(LIST).putInt(items.size());
      items.forEach(item -> write(item, out));
    } else if (field instanceof Map<?, ?> entries) {
      bytes.put(MAP).putInt(entries.size());
      entries.forEach(
          (key, item) -> {
            write(key, out);
            write(item, out);
          });
    } else {
      bytes.put(OTHER);
      out.put(SerializationUtils.serialize((Serializable) field));
    }
  }

  private static @Nullable Object read(ByteBuffer in) {
    return switch (in.get()) {
      case NULL -> null;
      case SHORT_TEXT -> text(in, in.get());
      case TEXT -> text(in, in.getInt());
      case DOUBLE -> in.getDouble();
      case LONG -> in.getLong();
      case VECTOR -> Packing.row(in);
      case INSTANT -> Instant.ofEpochSecond(in.getLong(), in.getInt());
      case DATE -> LocalDate.ofEpochDay(in.getLong());
      case BOOLEAN -> in.get() == 1;
      case LIST -> list(in);
      case MAP -> map(in);
      default -> SerializationUtils.deserialize(Packing.run(in));
    };
  }

  private static String text(ByteBuffer in, int length) {
    in.position(in.position() + length);
    return new String(
        in.array(), in.arrayOffset() + in.position() - length, length, StandardCharsets.UTF_8);
  }

  private static List<@Nullable Object> list(ByteBuffer in) {
    List<@Nullable Object> items = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      items.add(read(in));
    }
    return items;
  }

  private static Map<String, @Nullable Object> map(ByteBuffer in) {
    Map<String, @Nullable Object> entries = new TreeMap<>();
    for (int left = in.getInt(); left > 0; left--) {
      entries.put((String) Objects.requireNonNull(read(in)), read(in));
    }
    return entries;
  }
}
