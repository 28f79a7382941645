package sparkfastfood.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Fits the {@link TargetEncoding} of each column that has more categories than are one-hot encoded.
 * The driver takes the shrinkage from the census. Tasks then fold the merged tallies, and send back
 * a few bytes for each category that is kept. No row is read, so the time follows the number of
 * categories.
 */
final class TargetEncodingTrainer {
  /** The most memory that all the columns' encodings take together. */
  private static final long ENCODING_BYTES = 1 << 24;

  private TargetEncodingTrainer() {}

  /** Each column's entries, as {@link TargetEncoding#write} gives them. */
  private static final class EncodedCategories implements Serializable {
    private static final long serialVersionUID = 1L;

    private transient Map<Integer, ByteArrayOutputStream> byColumn = new HashMap<>();

    ByteArrayOutputStream of(int column) {
      return byColumn.computeIfAbsent(column, none -> new ByteArrayOutputStream());
    }

    EncodedCategories merge(EncodedCategories other) {
      other.byColumn.forEach((column, bytes) -> of(column).writeBytes(bytes.toByteArray()));
      return this;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeObject(
          byColumn.entrySet().stream()
              .collect(
                  Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().toByteArray())));
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      byColumn = new HashMap<>();
      ((Map<?, ?>) in.readObject())
          .forEach((column, bytes) -> of((Integer) column).writeBytes((byte[]) bytes));
    }
  }

  /** Returns the encodings by column, for the columns that get any. */
  static Map<Integer, ColumnStats.Others> fit(
      List<ColumnSpec> specs, int targets, Map<Integer, CategoryCensus> censuses, Tallies tallies) {
    Map<Integer, Set<Long>> frequent = new HashMap<>();
    censuses.forEach(
        (column, census) -> {
          List<Tally> own =
              CategoryEncoder.frequent(
                  census, specs.get(column).hint() == ColumnSpec.Hint.CATEGORY);
          if (targets > 0 && own.size() < census.categories()) {
            frequent.put(
                column, own.stream().map(tally -> tally.category).collect(Collectors.toSet()));
          }
        });
    Map<Integer, TargetEncoding> rules = new HashMap<>();
    frequent.forEach(
        (column, own) ->
            rules.compute(
                column,
                (same, none) ->
                    Objects.requireNonNull(censuses.get(column))
                        .targetEncoding(ENCODING_BYTES / frequent.size(), own)));
    if (rules.isEmpty()) {
      return Map.of();
    }
    EncodedCategories entries =
        tallies.fold(
            new EncodedCategories(),
            (written, tally) -> {
              TargetEncoding rule = rules.get(tally.column);
              if (rule != null) {
                rule.write(tally, written.of(tally.column));
              }
              return written;
            },
            EncodedCategories::merge);
    return rules.entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                rule -> rule.getValue().collect(entries.of(rule.getKey()).toByteArray())));
  }
}
