package sparkfastfood.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;

/** Infers the type of a column of arrays or maps: vectors, or else lists of items. */
final class CollectionTypes {
  /** A map keeps at most this many keys, the commonest of the sample. */
  static final int MAX_KEYS = 1 << 16;

  /** Arrays of whole numbers are lists unless this share of them has one size. */
  private static final double USUAL_SIZE = 0.9;

  /** With fewer arrays than this, one of another size is taken for a bad row. */
  private static final int LEAST_ROWS = 20;

  private CollectionTypes() {}

  /**
   * Returns the type of a column of vectors, or of arrays that cannot be used; or null if the
   * values are lists.
   *
   * @param counts how often each typed value occurs
   * @param takesLists whether the fit can learn from lists
   */
  static @Nullable ColumnType infer(
      ColumnSpec spec, ColumnType blank, Map<Object, Double> counts, boolean takesLists) {
    if (counts.keySet().stream().anyMatch(Map.class::isInstance)) {
      return spec.hint() == ColumnSpec.Hint.LIST ? null : ofMaps(blank, counts);
    }
    Map<Integer, Double> sizes = new TreeMap<>();
    List<double[]> arrays = new ArrayList<>();
    for (Map.Entry<Object, Double> value : counts.entrySet()) {
      if (value.getKey() instanceof InputRow row) {
        sizes.merge(row.width(), value.getValue(), Double::sum);
        arrays.add(row.values());
      } else if (value.getKey() instanceof List<?> items
          && items.stream().anyMatch(Number.class::isInstance)) {
        return null; // Ids too long for a double.
      }
    }
    if (sizes.isEmpty() || spec.hint() == ColumnSpec.Hint.LIST) {
      return null;
    }
    Map.Entry<Integer, Double> commonest =
        Collections.max(sizes.entrySet(), Map.Entry.comparingByValue());
    if (sizes.size() > 1 && !spec.hint().isVector()) {
      double rows = sizes.values().stream().mapToDouble(Double::doubleValue).sum();
      double share = commonest.getValue() / rows;
      if (takesLists && areWhole(arrays) && (share < USUAL_SIZE || resembleIds(arrays))) {
        return null;
      }
      if (share <= 0.5 && rows >= LEAST_ROWS) {
        return blank.as(
            ColumnType.Kind.UNUSED,
            "arrays of %d to %d numbers, where a vector needs one size"
                .formatted(Collections.min(sizes.keySet()), Collections.max(sizes.keySet())));
      }
    }
    SchemaInference.requireWidth(spec.name(), commonest.getKey());
    return blank
        .in(
            spec.hint() == ColumnSpec.Hint.VECTOR_FROM_ZERO
                ? ColumnType.Form.FROM_ZERO
                : ColumnType.Form.PLAIN,
            "")
        .asVectors(
            commonest.getKey(),
            spec.elementNames().size() == commonest.getKey() ? spec.elementNames() : List.of());
  }

  /**
   * A map of amounts is a vector with an element for each key. Any other is a list of its entries.
   */
  private static @Nullable ColumnType ofMaps(ColumnType blank, Map<Object, Double> counts) {
    Map<String, Double> keys = new TreeMap<>();
    for (Map.Entry<Object, Double> value : counts.entrySet()) {
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value.getKey()).entrySet()) {
        if (entry.getValue() instanceof Number || entry.getValue() instanceof Boolean) {
          keys.merge((String) entry.getKey(), value.getValue(), Double::sum);
        } else if (entry.getValue() != null) {
          return null;
        }
      }
    }
    List<String> kept =
        keys.entrySet().stream()
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .limit(MAX_KEYS)
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    return kept.isEmpty()
        ? blank.as(ColumnType.Kind.UNUSED, "empty")
        : blank.in(ColumnType.Form.MAP, "").asVectors(kept.size(), kept);
  }

  static boolean areWhole(List<double[]> arrays) {
    return arrays.stream()
        .flatMapToDouble(Arrays::stream)
        .allMatch(number -> Double.isNaN(number) || number == Math.rint(number));
  }

  /**
   * Whether whole numbers look like sets of ids: none is negative, and hardly any array has one
   * twice.
   */
  static boolean resembleIds(List<double[]> arrays) {
    return arrays.stream().flatMapToDouble(Arrays::stream).noneMatch(number -> number < 0)
        && 10
                * arrays.stream()
                    .filter(array -> Arrays.stream(array).distinct().count() < array.length)
                    .count()
            <= arrays.size();
  }
}
