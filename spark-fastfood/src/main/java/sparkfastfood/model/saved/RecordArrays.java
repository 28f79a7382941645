package sparkfastfood.model.saved;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.DoubleBuffer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.model.additive.SortedKeys;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.ParsedRow;

/**
 * Saves a tree of records as arrays, each named by the path of {@link SavedAs} names that leads to
 * it. Only the declared types are ever made, whatever the arrays say.
 */
final class RecordArrays {
  private static final String NULL = "?";

  /** This record and the next two are the saved forms of types that are not records. */
  record SavedEncoder(
      @SavedAs("columns") List<ColumnStats> columns, @SavedAs("byRange") boolean byRange) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record SavedRow(@SavedAs("bits") long[] bits, @SavedAs("objects") List<SavedField> objects) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record SavedField(
      @SavedAs("vector") @Nullable InputRow vector, @SavedAs("tokens") long @Nullable [] tokens) {}

  private final NamedArrays arrays;
  private final Map<Class<?>, RecordComponent[]> components = new HashMap<>();

  private RecordArrays(NamedArrays arrays) {
    this.arrays = arrays;
  }

  static NamedArrays write(String path, Class<?> type, Object value) {
    RecordArrays out = new RecordArrays(new NamedArrays());
    try {
      out.put(path, type, value);
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError("A model's record cannot be read.", impossible);
    }
    return out.arrays;
  }

  static Object read(String path, Class<?> type, NamedArrays arrays) {
    try {
      return Objects.requireNonNull(new RecordArrays(arrays).get(path, type));
    } catch (ReflectiveOperationException refused) {
      throw new IllegalArgumentException("The arrays make no " + path + ".", refused);
    }
  }

  static String savedName(AnnotatedElement element) {
    return Objects.requireNonNull(
            element.getAnnotation(SavedAs.class), () -> element + " has no @SavedAs name.")
        .value();
  }

  static String savedName(Enum<?> constant) {
    try {
      return savedName(constant.getDeclaringClass().getField(constant.name()));
    } catch (NoSuchFieldException impossible) {
      throw new LinkageError("An enum constant has no field.", impossible);
    }
  }

  /** The value of a component that an earlier format did not save. */
  private static @Nullable Object absent(Class<?> type) {
    if (type.isArray()) {
      return Array.newInstance(type.getComponentType(), 0);
    }
    return type == List.class ? List.of() : Array.get(Array.newInstance(type, 1), 0);
  }

  private static Class<?> raw(Type type) {
    return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
  }

  private static Type element(Type list) {
    return ((ParameterizedType) list).getActualTypeArguments()[0];
  }

  private RecordComponent[] components(Class<?> type) {
    return components.computeIfAbsent(type, Class::getRecordComponents);
  }

  private void put(String path, Type type, @Nullable Object value)
      throws ReflectiveOperationException {
    if (value == null) {
      arrays.put(path + NULL, new byte[0]);
    } else if (value instanceof Long whole) {
      arrays.putLongs(path, new long[] {whole});
    } else if (value instanceof Number number) {
      arrays.putNumber(path, number.doubleValue());
    } else if (value instanceof Boolean flag) {
      arrays.putNumber(path, flag ? 1 : 0);
    } else if (value instanceof String || value instanceof ZoneId) {
      arrays.putText(path, value.toString());
    } else if (value instanceof Enum<?> constant) {
      arrays.putText(path, savedName(constant));
    } else if (value instanceof long[] longs) {
      arrays.putLongs(path, longs);
    } else if (value instanceof SortedKeys sorted) {
      arrays.putLongs(path, sorted.keys());
    } else if (value instanceof double[][] rows) {
      arrays
          .put(path, Matrices.flatten(rows))
          .put(path + ".lengths", Stream.of(rows).mapToInt(row -> row.length).toArray());
    } else if (value.getClass().isArray()) {
      arrays.put(path, value);
    } else if (value instanceof List<?> list) {
      putList(path, element(type), list);
    } else if (value instanceof FeatureMap<?> map) {
      arrays.putAll(path + ".", map.arrays());
    } else if (value instanceof FeatureEncoder encoder) {
      put(path, SavedEncoder.class, new SavedEncoder(encoder.columns(), encoder.byRange()));
    } else if (value instanceof ParsedRow row) {
      put(
          path,
          SavedRow.class,
          new SavedRow(
              row.bits(),
              Stream.of(row.objects())
                  .map(
                      field ->
                          new SavedField(
                              field instanceof InputRow vector ? vector : null,
                              field instanceof long[] tokens ? tokens : null))
                  .toList()));
    } else {
      if (raw(type).isSealed()) {
        arrays.putText(path, savedName(value.getClass()));
      }
      for (RecordComponent component : components(value.getClass())) {
        put(
            path + "." + savedName(component),
            component.getGenericType(),
            component.getAccessor().invoke(value));
      }
    }
  }

  private void putList(String path, Type element, List<?> list)
      throws ReflectiveOperationException {
    if (element.equals(String.class)) {
      arrays.putTexts(path, list.stream().map(String.class::cast).toList());
      return;
    }
    arrays.putNumber(path, list.size());
    for (int i = 0; i < list.size(); i++) {
      put(path + "." + i, element, list.get(i));
    }
  }

  private @Nullable Object get(String path, Type declared) throws ReflectiveOperationException {
    Class<?> type = raw(declared);
    if (arrays.has(path + NULL)) {
      return null;
    } else if (type == long.class) {
      return arrays.longs(path)[0];
    } else if (type == int.class) {
      return (int) arrays.number(path);
    } else if (type == double.class) {
      return arrays.number(path);
    } else if (type == boolean.class || type == Boolean.class) {
      return arrays.number(path) == 1;
    } else if (type == String.class) {
      return arrays.text(path);
    } else if (type == ZoneId.class) {
      return ZoneId.of(arrays.text(path));
    } else if (type.isEnum()) {
      String name = arrays.text(path);
      return Stream.of(type.getEnumConstants())
          .filter(constant -> savedName((Enum<?>) constant).equals(name))
          .findFirst()
          .orElseThrow();
    } else if (type == long[].class) {
      return arrays.longs(path);
    } else if (type == SortedKeys.class) {
      return new SortedKeys(arrays.longs(path));
    } else if (type == double[][].class) {
      return rows(arrays.doubles(path), arrays.ints(path + ".lengths"));
    } else if (type.isArray()) {
      return arrays.get(path, type);
    } else if (type == List.class) {
      return list(path, element(declared));
    } else if (type == FeatureMap.class) {
      return FeatureMap.open(arrays.part(path + "."));
    } else if (type == FeatureEncoder.class) {
      SavedEncoder encoder = record(path, SavedEncoder.class);
      return new FeatureEncoder(encoder.columns, encoder.byRange);
    } else if (type == ParsedRow.class) {
      SavedRow row = record(path, SavedRow.class);
      return new ParsedRow(
          row.bits,
          row.objects.stream()
              .map(field -> field.vector != null ? (Object) field.vector : field.tokens)
              .toArray());
    }
    String kind = type.isSealed() ? arrays.text(path) : "";
    Class<?> declaredKind =
        type.isSealed()
            ? Stream.of(type.getPermittedSubclasses())
                .filter(own -> savedName(own).equals(kind))
                .findFirst()
                .orElseThrow()
            : type;
    return record(path, declaredKind);
  }

  private static double[][] rows(double[] flat, int[] lengths) {
    if (IntStream.of(lengths).asLongStream().map(Math::abs).sum() != flat.length) {
      throw new IllegalArgumentException("A matrix's rows do not add up to its size.");
    }
    DoubleBuffer rest = DoubleBuffer.wrap(flat);
    double[][] rows = IntStream.of(lengths).mapToObj(double[]::new).toArray(double[][]::new);
    Stream.of(rows).forEach(rest::get);
    return rows;
  }

  private List<?> list(String path, Type element) throws ReflectiveOperationException {
    if (element.equals(String.class)) {
      return List.copyOf(arrays.texts(path));
    }
    List<Object> list = new ArrayList<>();
    for (double size = arrays.number(path); list.size() < size; ) {
      list.add(Objects.requireNonNull(get(path + "." + list.size(), element)));
    }
    return List.copyOf(list);
  }

  private <T> T record(String path, Class<T> type) throws ReflectiveOperationException {
    RecordComponent[] parts = components(type);
    Class<?>[] types = new Class<?>[parts.length];
    @Nullable Object[] values = new Object[parts.length];
    for (int i = 0; i < parts.length; i++) {
      types[i] = parts[i].getType();
      String name = path + "." + savedName(parts[i]);
      values[i] =
          parts[i].getAnnotation(SavedAs.class).optional() && !arrays.hasUnder(name)
              ? absent(types[i])
              : get(name, parts[i].getGenericType());
    }
    return type.getDeclaredConstructor(types).newInstance(values);
  }
}
