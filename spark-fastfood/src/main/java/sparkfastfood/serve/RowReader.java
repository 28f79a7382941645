package sparkfastfood.serve;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.InvalidRowException;
import sparkfastfood.table.VectorParser;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.TypedValues;

/** Takes the values of a model's columns out of a row that is given as a map. Thread-safe. */
@SuppressWarnings("ReferenceEquality") // ABSENT is a sentinel.
final class RowReader {
  private static final int MAX_LISTED = 10;

  /** What a search gives when the row lacks the key, as opposed to holding null under it. */
  private static final Object ABSENT = new Object();

  private final List<ColumnType> columnTypes;
  private final int[] inputs;

  /** By column, with any backticks of Spark's syntax removed. */
  private final List<String> names;

  private final Set<String> exactNames;

  RowReader(List<ColumnType> columnTypes, int[] inputs) {
    this.columnTypes = columnTypes;
    this.inputs = inputs;
    this.exactNames = columnTypes.stream().map(ColumnType::name).collect(Collectors.toSet());
    this.names =
        columnTypes.stream()
            .map(type -> type.name().replaceAll("`((?:[^`]|``)*)`", "$1").replace("``", "`"))
            .toList();
  }

  /**
   * Returns a typed value for each column, null where it is missing or the model does not use it.
   *
   * @throws IllegalArgumentException if the row has keys but none of the model's, or a vector of
   *     the wrong size
   */
  @Nullable Object[] read(Map<String, ?> row) {
    @Nullable Object[] fields = new Object[columnTypes.size()];
    boolean found = inputs.length == 0 || row.isEmpty();
    for (int c : inputs) {
      Object value = find(row, c);
      if (value != ABSENT) {
        found = true;
        fields[c] = typed(value, columnTypes.get(c));
      }
    }
    if (!found && IntStream.range(0, fields.length).allMatch(c -> find(row, c) == ABSENT)) {
      throw new IllegalArgumentException(
          "The row has none of the model's columns. Its keys are %s; give it %s."
              .formatted(
                  listed(row.keySet().stream().map(String::valueOf).toList()), inputNames()));
    }
    return fields;
  }

  /**
   * As {@link #read}, but refuses a row that lacks a key which the model uses, or has one that was
   * no column in training. A key may hold null.
   */
  @Nullable Object[] readStrictly(Map<String, ?> row) {
    List<String> absent =
        IntStream.of(inputs)
            .filter(c -> find(row, c) == ABSENT)
            .mapToObj(c -> columnTypes.get(c).name())
            .toList();
    List<String> unknown = new ArrayList<>();
    addUnknownKeys(row, "", unknown);
    if (!absent.isEmpty() || !unknown.isEmpty()) {
      String problems =
          Stream.of(
                  absent.isEmpty() ? "" : "lacks " + listed(absent),
                  unknown.isEmpty() ? "" : "has the unknown " + listed(unknown))
              .filter(problem -> !problem.isEmpty())
              .collect(Collectors.joining(", and "));
      throw new IllegalArgumentException(
          "The row %s. Give it the keys %s, with null for a missing value."
              .formatted(problems, inputNames()));
    }
    return read(row);
  }

  private void addUnknownKeys(Map<?, ?> map, String prefix, List<String> unknown) {
    map.forEach(
        (key, value) -> {
          String path = prefix + key;
          if (exactNames.contains(path) || names.stream().anyMatch(path::equalsIgnoreCase)) {
            return;
          }
          boolean isStruct = names.stream().anyMatch(name -> isInside(name, path));
          if (isStruct && value instanceof Map<?, ?> nested) {
            addUnknownKeys(nested, path + ".", unknown);
          } else if (!isStruct || value != null) {
            unknown.add(path);
          }
        });
  }

  private static boolean isInside(String name, String struct) {
    return name.startsWith(".", struct.length())
        && name.regionMatches(true, 0, struct, 0, struct.length());
  }

  private @Nullable Object find(Map<String, ?> row, int column) {
    String name = columnTypes.get(column).name();
    Object value = row.get(name);
    return value != null || row.containsKey(name) ? value : search(row, "", column);
  }

  /** Looks for a column in any letter case, and within nested maps. */
  private @Nullable Object search(Map<?, ?> map, String prefix, int column) {
    String name = names.get(column);
    Object found = ABSENT;
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      String path = prefix.isEmpty() ? String.valueOf(entry.getKey()) : prefix + entry.getKey();
      // A key that is exactly another column's name belongs to that column.
      if (path.equalsIgnoreCase(name)
          && (path.equals(columnTypes.get(column).name()) || !exactNames.contains(path))) {
        return entry.getValue();
      }
      if (found == ABSENT && isInside(name, path)) {
        found =
            entry.getValue() instanceof Map<?, ?> nested
                ? search(nested, path + ".", column)
                : entry.getValue() == null ? null : ABSENT;
      }
    }
    return found;
  }

  private String inputNames() {
    return listed(IntStream.of(inputs).mapToObj(c -> columnTypes.get(c).name()).toList());
  }

  private static String listed(List<String> keys) {
    return keys.stream().limit(MAX_LISTED).map(Texts::quote).collect(Collectors.joining(", "))
        + (keys.size() > MAX_LISTED ? " and " + (keys.size() - MAX_LISTED) + " more" : "");
  }

  private static @Nullable Object typed(@Nullable Object value, ColumnType type) {
    Object typed = TypedValues.of(value, RowReader::adapt);
    if (typed == null
        || type.kind() != ColumnType.Kind.VECTOR
        || type.form() == ColumnType.Form.MAP) {
      return typed;
    }
    InputRow vector = type.anyVector(typed);
    if (vector != null && vector.width() == type.vectorWidth()) {
      return vector;
    }
    if (type.accepts(typed)) {
      return typed;
    }
    throw wrongVector("Column " + Texts.quote(type.name()), vector, type.vectorWidth());
  }

  /** Reads a vector in any dense or sparse form, and refuses anything else or another size. */
  static InputRow vector(@Nullable Object value, int width) {
    InputRow vector = VectorParser.parse(TypedValues.of(value, RowReader::adapt), width, 1);
    if (vector == null || vector.width() != width) {
      throw wrongVector("The row", vector, width);
    }
    return vector;
  }

  private static InvalidRowException wrongVector(
      String subject, @Nullable InputRow vector, int width) {
    return new InvalidRowException(
        "%s holds %s, where vectors of size %d are expected. Give all the numbers, a map from index (from 0) to value, or LIBSVM text such as '8:1 3301:1'."
            .formatted(
                subject,
                vector == null ? "no vector" : "a vector of size " + vector.width(),
                width));
  }

  /**
   * Reads Spark's vectors by reflection, since Spark need not be on the class path. Any other
   * object is its text.
   */
  private static Object adapt(Object value) {
    String type = value.getClass().getName();
    if (!type.startsWith("org.apache.spark.")
        || !(type.endsWith(".linalg.DenseVector") || type.endsWith(".linalg.SparseVector"))) {
      return value.toString();
    }
    try {
      return new InputRow(
          (int) call(value, "size"),
          type.endsWith("SparseVector") ? (int[]) call(value, "indices") : null,
          (double[]) call(value, "values"));
    } catch (ReflectiveOperationException failure) {
      throw new IllegalArgumentException(
          "A " + type + " cannot be read. Give its toArray().", failure);
    }
  }

  private static Object call(Object target, String name) throws ReflectiveOperationException {
    Method method = target.getClass().getMethod(name);
    return method.invoke(target);
  }
}
