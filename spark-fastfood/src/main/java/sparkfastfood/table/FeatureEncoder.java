package sparkfastfood.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.table.text.Spelling;

/** Turns a parsed row into one vector of features. Thread-safe. */
public final class FeatureEncoder extends TableCoder implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What Java serialization carries. */
  private record SerializedEncoder(List<ColumnStats> columns, boolean byRange)
      implements Serializable {
    private Object readResolve() {
      return new FeatureEncoder(columns, byRange);
    }
  }

  private final List<ColumnStats> columns;
  private final boolean byRange;
  private final @Nullable ColumnEncoder[] encoders;
  private final int[] coded;
  private final int[] starts;
  private final boolean needsFold;

  public FeatureEncoder(List<ColumnStats> columns, boolean byRange) {
    this.columns = columns;
    this.byRange = byRange;
    this.encoders = columns.stream().map(this::encoder).toArray(ColumnEncoder[]::new);
    this.starts = new int[encoders.length + 1];
    for (int c = 0; c < encoders.length; c++) {
      starts[c + 1] = starts[c] + parts(c).stream().mapToInt(ColumnEncoder.Part::width).sum();
    }
    this.coded = IntStream.range(0, encoders.length).filter(this::hasValues).toArray();
    this.needsFold =
        Stream.of(encoders)
            .anyMatch(
                encoder -> encoder instanceof CategoryEncoder categories && categories.needsFold());
  }

  private @Nullable ColumnEncoder encoder(ColumnStats column) {
    return column.numbers() != null
        ? new NumberEncoder(column.columnType(), column.numbers(), byRange)
        : column.categories() != null
            ? new CategoryEncoder(column.categories(), byRange)
            : column.vectors() != null
                ? new VectorEncoder(column.columnType(), column.vectors(), byRange)
                : null;
  }

  private List<ColumnEncoder.Part> parts(int column) {
    ColumnEncoder encoder = encoders[column];
    return encoder == null ? List.of() : encoder.parts();
  }

  /** Returns the encoder under another scaling and the user's current spelling settings. */
  public FeatureEncoder with(boolean otherByRange, Spelling said) {
    return otherByRange == byRange && said.equals(Spelling.UNSAID)
        ? this
        : new FeatureEncoder(
            columns.stream()
                .map(
                    column ->
                        column.with(column.columnType().respelled(said), column.description()))
                .toList(),
            otherByRange);
  }

  public boolean byRange() {
    return byRange;
  }

  /** Every input column, including those that are left out. */
  public List<ColumnStats> columns() {
    return columns;
  }

  /** Whether the column gives any features. */
  public boolean hasValues(int column) {
    return starts[column + 1] > starts[column];
  }

  /** The position of the column's first feature. */
  public int start(int column) {
    return starts[column];
  }

  public String description(int column) {
    ColumnStats.Categories categories = columns.get(column).categories();
    return (byRange && categories != null)
        ? categories.rangeDescription()
        : columns.get(column).description();
  }

  /** Whether the column is left out as an identifier. */
  public boolean isIdentifier(int column) {
    ColumnStats.Categories categories = columns.get(column).categories();
    return (byRange && categories != null)
        ? !hasValues(column) && categories.keys().length > 1
        : columns.get(column).standing() == ColumnStats.Standing.IDENTIFIER;
  }

  /** The types to parse rows with. A column that gives no features is unused, and is not parsed. */
  public List<ColumnType> columnTypes() {
    return IntStream.range(0, encoders.length)
        .mapToObj(
            c ->
                hasValues(c)
                    ? columns.get(c).columnType()
                    : columns.get(c).columnType().as(ColumnType.Kind.UNUSED, ""))
        .toList();
  }

  /** At least 1, since a vector cannot be empty. */
  @Override
  public int width() {
    return Math.max(1, starts[encoders.length]);
  }

  /** Whether the rows are so wide and sparse that hashing them is cheaper than padding. */
  public boolean isWideAndSparse() {
    return width() > 1 << 14
        && IntStream.of(coded).mapToDouble(c -> columns.get(c).nonzeros()).sum() < width() / 100.0;
  }

  public InputLayout layout() {
    List<Integer> partStarts = new ArrayList<>();
    List<String> names = new ArrayList<>();
    int at = 0;
    for (int c : coded) {
      for (ColumnEncoder.Part part : parts(c)) {
        partStarts.add(at);
        names.add(columns.get(c).name());
        at += part.width();
      }
    }
    boolean scaled =
        Stream.of(encoders)
            .noneMatch(
                encoder -> encoder instanceof VectorEncoder vectors && vectors.passesThrough());
    return new InputLayout(
        partStarts.stream().mapToInt(Integer::intValue).toArray(), names, scaled);
  }

  /** A name for each feature, which starts with its column's name. */
  @Override
  public List<String> valueNames() {
    return coded.length == 0
        ? List.of("none")
        : IntStream.of(coded)
            .boxed()
            .flatMap(
                c ->
                    parts(c).stream()
                        .flatMap(
                            part ->
                                IntStream.range(0, part.width())
                                    .mapToObj(i -> columns.get(c).name() + part.suffix().apply(i))))
            .toList();
  }

  public InputRow encode(ParsedRow row) {
    return encode(row, new double[0]);
  }

  /** Encodes the row, and appends further features. */
  public InputRow encode(ParsedRow row, double[] more) {
    int fold =
        needsFold
            ? fold(
                row,
                IntStream.of(coded).filter(c -> columns.get(c).hashed()).toArray(),
                c -> columns.get(c).columnType())
            : 0;
    Values values = new Values();
    for (int c : coded) {
      Objects.requireNonNull(encoders[c]).encode(row, c, fold, values);
    }
    values.skip(coded.length == 0 ? 1 : 0);
    for (double value : more) {
      values.add(value);
    }
    return values.row(width() + more.length);
  }

  /** Compares a value with the training data. The row must have been parsed from that value. */
  public ColumnEncoder.Familiarity familiarity(ParsedRow row, int column, @Nullable Object field) {
    ColumnEncoder encoder = encoders[column];
    return encoder == null
        ? ColumnEncoder.Familiarity.FAMILIAR
        : encoder.familiarity(row, column, field);
  }

  /** Assigns a row to a fold for target encoding, by a hash of the given columns. */
  static int fold(ParsedRow row, int[] hashed, IntFunction<ColumnType> columnTypes) {
    long hash = 0;
    for (int c : hashed) {
      hash =
          31 * hash
              + SplitMix64.hash(
                  1,
                  columnTypes.apply(c).kind() == ColumnType.Kind.DATE
                      ? Double.doubleToLongBits(row.wall(c))
                      : row.key(c));
    }
    return Math.floorMod(SplitMix64.hash(hash, 1), CategoryCensus.FOLDS);
  }

  private Object writeReplace() {
    return new SerializedEncoder(columns, byRange);
  }
}
