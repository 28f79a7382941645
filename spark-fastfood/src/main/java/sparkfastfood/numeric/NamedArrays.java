package sparkfastfood.numeric;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A model's numbers, as primitive arrays by name. This one form is broadcast and saved, so no
 * kernel or projection needs serialization of its own. The arrays are shared, never changed.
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

  public boolean has(String name) {
    return arrays.containsKey(name);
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

  private <T> T get(String name, Class<T> type) {
    Object array = arrays.get(name);
    if (array == null) {
      throw new IllegalArgumentException("The model has no array named " + name + ".");
    }
    return type.cast(array);
  }
}
