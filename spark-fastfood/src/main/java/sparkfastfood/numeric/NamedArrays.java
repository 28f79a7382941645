package sparkfastfood.numeric;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The saved form of a model: primitive arrays by name. A kernel or a projection draws straight into
 * it, and so needs no serialization of its own. The arrays are shared, never changed.
 */
public final class NamedArrays implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TreeMap<String, Object> arrays = new TreeMap<>();

  /** Adds a {@code double[]}, {@code float[]}, {@code int[]} or {@code byte[]}. */
  public NamedArrays put(String name, Object array) {
    arrays.put(name, array);
    return this;
  }

  public NamedArrays putNumber(String name, double value) {
    return put(name, new double[] {value});
  }

  public NamedArrays putText(String name, String text) {
    return put(name, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Saved as the texts end to end, and under {@code name.lengths} how long each is. */
  public NamedArrays putTexts(String name, List<String> texts) {
    return putText(name, String.join("", texts))
        .put(name + ".lengths", texts.stream().mapToInt(String::length).toArray());
  }

  /** Saved as their bytes, highest first. */
  public NamedArrays putLongs(String name, long[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * values.length);
    bytes.asLongBuffer().put(values);
    return put(name, bytes.array());
  }

  public NamedArrays putAll(NamedArrays others) {
    arrays.putAll(others.arrays);
    return this;
  }

  /** Adds another part's arrays, with the prefix before each name. */
  public NamedArrays putAll(String prefix, NamedArrays others) {
    others.arrays.forEach((name, array) -> put(prefix + name, array));
    return this;
  }

  /** The arrays that were added with the prefix, under their own names. */
  public NamedArrays part(String prefix) {
    NamedArrays part = new NamedArrays();
    arrays
        .subMap(prefix, prefix + Character.MAX_VALUE)
        .forEach((name, array) -> part.put(name.substring(prefix.length()), array));
    return part;
  }

  /** The size of all the arrays and their names. */
  public long bytes() {
    long bytes = 0;
    for (Map.Entry<String, Object> entry : arrays.entrySet()) {
      Object array = entry.getValue();
      long unit =
          array instanceof double[] ? Double.BYTES : array instanceof byte[] ? 1 : Float.BYTES;
      bytes += entry.getKey().length() + unit * java.lang.reflect.Array.getLength(array);
    }
    return bytes;
  }

  public boolean has(String name) {
    return arrays.containsKey(name);
  }

  /** Whether any array has this name, or this name as the start of its path. */
  public boolean hasUnder(String name) {
    String next = arrays.ceilingKey(name + ".");
    return has(name) || (next != null && next.startsWith(name + "."));
  }

  /** The arrays, in the order of their names. */
  public Map<String, Object> asMap() {
    return Collections.unmodifiableMap(arrays);
  }

  public double[] doubles(String name) {
    return get(name, double[].class);
  }

  public float[] floats(String name) {
    return get(name, float[].class);
  }

  public int[] ints(String name) {
    return get(name, int[].class);
  }

  public byte[] bytes(String name) {
    return get(name, byte[].class);
  }

  public double number(String name) {
    return doubles(name)[0];
  }

  public double number(String name, double otherwise) {
    return has(name) ? number(name) : otherwise;
  }

  public String text(String name) {
    return new String(bytes(name), StandardCharsets.UTF_8);
  }

  public List<String> texts(String name) {
    String joined = text(name);
    List<String> texts = new ArrayList<>();
    int at = 0;
    for (int length : ints(name + ".lengths")) {
      texts.add(joined.substring(at, at + length));
      at += length;
    }
    return texts;
  }

  public long[] longs(String name) {
    long[] values = new long[bytes(name).length / Long.BYTES];
    ByteBuffer.wrap(bytes(name)).asLongBuffer().get(values);
    return values;
  }

  public <T> T get(String name, Class<T> type) {
    Object array = arrays.get(name);
    if (array == null) {
      throw new IllegalArgumentException("The model has no array named " + name + ".");
    }
    return type.cast(array);
  }
}
