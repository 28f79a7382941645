package sparkfastfood.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.text.Spelling;

/** Turns a row of raw cells into one vector. Thread-safe. */
public final class TableCoder {
  /** The description of a column that names its rows and says nothing else. */
  public static final String IDENTIFIER = "identifier-like";

  // Arrays that every column has.
  static final String DESCRIPTION = "description";
  static final String NOTEWORTHY = "noteworthy";
  static final String USUAL_STRANGERS = "usualStrangers";
  static final String HASHED = "hashed";
  static final String NONZEROS = "nonzeros";

  /**
   * A column and how it was read.
   *
   * @param coder null if it is left out
   * @param noteworthy whether the user should hear the description
   * @param usualStrangers the share of cells that were not familiar in training itself
   * @param hashed whether its cells decide the row's fold
   */
  public record Column(
      Reading reading,
      @Nullable ColumnCoder coder,
      String description,
      boolean noteworthy,
      double usualStrangers,
      double nonzeros,
      boolean hashed) {
    public String name() {
      return reading.name();
    }
  }

  private final List<Column> columns = new ArrayList<>();
  private final List<Column> used;
  private final boolean needsFold;
  private final int width;

  /** The user's spelling overrides the one that was saved. */
  public TableCoder(NamedArrays arrays, boolean byRange, Spelling spelling) {
    while (arrays.has(columns.size() + ".name")) {
      NamedArrays part = arrays.part(columns.size() + ".");
      Reading reading = Reading.of(part, spelling);
      ColumnCoder coder =
          switch (reading.kind()) {
            case NUMBER, DATE -> new NumberCoder(reading, part, byRange);
            case CATEGORY -> new CategoryCoder(reading, part, byRange);
            case VECTOR -> new VectorCoder(reading, part, byRange);
            case UNUSED -> null;
          };
      boolean empty = coder == null || coder.parts().isEmpty();
      String description = coder == null ? reading.reason() : part.text(DESCRIPTION);
      if (byRange && reading.kind() == Reading.Kind.CATEGORY && part.doubles("counts").length > 1) {
        description =
            empty
                ? IDENTIFIER
                : description.replaceFirst("; \\d+ with a value.*|^rare categories.*", "");
      }
      columns.add(
          new Column(
              reading,
              empty ? null : coder,
              description,
              part.number(NOTEWORTHY, 0) == 1,
              part.number(USUAL_STRANGERS, 0),
              part.number(NONZEROS, 1),
              part.number(HASHED, 0) == 1));
    }
    this.used = columns.stream().filter(column -> column.coder != null).toList();
    this.needsFold =
        used.stream()
            .anyMatch(
                column ->
                    column.coder instanceof CategoryCoder categories && categories.needsFold());
    this.width =
        used.stream()
            .flatMap(column -> parts(column).stream())
            .mapToInt(ColumnCoder.Part::width)
            .sum();
  }

  private static List<ColumnCoder.Part> parts(Column column) {
    return Objects.requireNonNull(column.coder).parts();
  }

  /** Every column that was offered. */
  public List<Column> columns() {
    return columns;
  }

  /** The columns whose cells {@link #encode} takes. */
  public List<Column> inputs() {
    return used;
  }

  /** At least 1, since a vector cannot be empty. */
  public int width() {
    return Math.max(1, width);
  }

  public InputLayout layout() {
    List<Integer> starts = new ArrayList<>();
    List<String> names = new ArrayList<>();
    int at = 0;
    for (Column column : used) {
      for (ColumnCoder.Part part : parts(column)) {
        starts.add(at);
        names.add(column.name());
        at += part.width();
      }
    }
    boolean scaled =
        used.stream()
            .noneMatch(
                column -> column.coder instanceof VectorCoder vectors && vectors.passesThrough());
    return new InputLayout(starts.stream().mapToInt(Integer::intValue).toArray(), names, scaled);
  }

  /** A name for each value, which starts with its column's. */
  public List<String> valueNames() {
    return width == 0
        ? List.of("none")
        : used.stream()
            .flatMap(
                column ->
                    parts(column).stream()
                        .flatMap(
                            part ->
                                IntStream.range(0, part.width())
                                    .mapToObj(i -> column.name() + part.suffix().apply(i))))
            .toList();
  }

  /** Whether {@link #encode} takes these cells. */
  public boolean accepts(@Nullable Object[] cells) {
    return IntStream.range(0, cells.length).allMatch(i -> used.get(i).reading.accepts(cells[i]));
  }

  /** The cells are those of {@link #inputs}. */
  public InputRow encode(@Nullable Object[] cells) {
    long hash = 0;
    for (int i = 0; needsFold && i < cells.length; i++) {
      hash = used.get(i).hashed ? 31 * hash + used.get(i).reading.hash(cells[i]) : hash;
    }
    int fold = fold(hash);
    Values values = new Values();
    for (int i = 0; i < cells.length; i++) {
      Objects.requireNonNull(used.get(i).coder).encode(cells[i], fold, values);
    }
    return values.row(width());
  }

  /** From the combined hashes of a row's cells. */
  static int fold(long hash) {
    return Math.floorMod(SplitMix64.hash(hash, 1), CategoryCensus.FOLDS);
  }
}
