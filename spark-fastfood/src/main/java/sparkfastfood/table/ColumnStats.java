package sparkfastfood.table;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.text.Spelling;

/**
 * What a fit found of one column. Of the last three, only that of its kind is set.
 *
 * @param description how it was read, or why it was left out
 * @param usualUnseenRate the share of cells that were not familiar in training itself
 * @param nonzeros the values that a row has, for a vector; otherwise 1
 * @param hashed whether its cells decide the row's fold
 */
public record ColumnStats(
    @SavedAs("reading") ColumnType columnType,
    @SavedAs("description") String description,
    @SavedAs("standing") Standing standing,
    @SavedAs("usualStrangers") double usualUnseenRate,
    @SavedAs("nonzeros") double nonzeros,
    @SavedAs("hashed") boolean hashed,
    @SavedAs("numbers") @Nullable Numbers numbers,
    @SavedAs("categories") @Nullable Categories categories,
    @SavedAs("vectors") @Nullable Vectors vectors)
    implements Serializable {
  static final String IDENTIFIER = "identifier-like";

  /** How much the user should hear of it. */
  public enum Standing {
    @SavedAs("PLAIN")
    PLAIN,
    @SavedAs("NOTEWORTHY")
    NOTEWORTHY,
    /** Not read as it stands. */
    @SavedAs("IRREGULAR")
    IRREGULAR,
    /** It names its rows, and says nothing else. */
    @SavedAs("IDENTIFIER")
    IDENTIFIER
  }

  /** Of numbers, or of dates with the cycles that vary in them. */
  public record Numbers(
      @SavedAs("scale") NumberScale scale,
      @SavedAs("hour") boolean hour,
      @SavedAs("weekday") boolean weekday,
      @SavedAs("season") boolean season)
      implements Serializable {}

  /**
   * The commonest categories first.
   *
   * @param frequent how many of them have values of their own
   * @param indicated how many do under scaling by range
   * @param rangeDescription the column's description under that
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Categories(
      @SavedAs("keys") long[] keys,
      @SavedAs("names") List<String> names,
      @SavedAs("counts") double[] counts,
      @SavedAs("rows") double rows,
      @SavedAs("frequent") int frequent,
      @SavedAs("indicated") int indicated,
      @SavedAs("rangeDescription") String rangeDescription,
      @SavedAs("others") Others others)
      implements Serializable {}

  /**
   * The short keys of any number of categories, ascending.
   *
   * @param encodings a byte for each key, fold and target
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Others(
      @SavedAs("keys") int[] keys,
      @SavedAs("targets") int targets,
      @SavedAs("effects") byte[] encodings)
      implements Serializable {
    public static final Others NONE = new Others(new int[0], 0, new byte[0]);
  }

  /**
   * How a column of vectors is scaled.
   *
   * @param scales one for each position of a short, dense vector; otherwise none
   * @param largest what a value that passes through counts as, at most
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Vectors(
      @SavedAs("scales") List<NumberScale> scales,
      @SavedAs("inverseRanges") double[] inverseRanges,
      @SavedAs("largest") double largest)
      implements Serializable {}

  static ColumnStats unused(ColumnType columnType) {
    return new ColumnStats(
        columnType,
        columnType.reason(),
        columnType.reason().equals(IDENTIFIER) ? Standing.IDENTIFIER : Standing.PLAIN,
        0,
        1,
        false,
        null,
        null,
        null);
  }

  /** Of numbers that were computed, and not read. */
  public static ColumnStats ofNumbers(String name) {
    return new ColumnStats(
        ColumnType.blank(name, Spelling.UNSAID, ZoneOffset.UTC).as(ColumnType.Kind.NUMBER, ""),
        "",
        Standing.PLAIN,
        0,
        1,
        false,
        new Numbers(new NumberScale(0, 1, 0, 0, 0, false, new double[0]), false, false, false),
        null,
        null);
  }

  /** Still read, but giving no values and no terms. */
  public ColumnStats withoutValues() {
    return new ColumnStats(
        columnType, description, standing, usualUnseenRate, nonzeros, false, null, null, null);
  }

  /** For categories, with the keys that the fit knows beyond those that are kept by name. */
  public ColumnStats knowing(long[] keys, double unseenRate) {
    Categories was = Objects.requireNonNull(categories);
    Others others =
        new Others(
            Arrays.stream(keys).mapToInt(key -> (int) key).sorted().distinct().toArray(),
            0,
            new byte[0]);
    return new ColumnStats(
        columnType,
        description,
        standing,
        unseenRate,
        nonzeros,
        false,
        null,
        new Categories(
            was.keys,
            was.names,
            was.counts,
            was.rows,
            was.frequent,
            was.indicated,
            was.rangeDescription,
            others),
        null);
  }

  public String name() {
    return columnType.name();
  }

  public ColumnStats with(ColumnType other, String otherDescription) {
    return new ColumnStats(
        other,
        otherDescription,
        standing,
        usualUnseenRate,
        nonzeros,
        hashed,
        numbers,
        categories,
        vectors);
  }

  ColumnStats hashing(boolean decidesFold) {
    return new ColumnStats(
        columnType,
        description,
        standing,
        usualUnseenRate,
        nonzeros,
        decidesFold,
        numbers,
        categories,
        vectors);
  }
}
