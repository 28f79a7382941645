package sparkfastfood.table;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.text.Spelling;

/**
 * What a fit learned of one column. Of the last three components, only the one for its kind is set.
 *
 * @param description how it was read, or why it was left out
 * @param usualUnseenRate the share of the training values that were missing or occurred only once
 * @param nonzeros for a vector, the mean number of nonzero elements; otherwise 1
 * @param hashed whether its values go into the hash that assigns a row to a fold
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

  private static final Pattern ISO_INSTANT = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z");

  public ColumnStats {
    // Before format 4, the text of a timestamp depended on spark.sql.datetime.java8API.enabled.
    // Only the categories' names tell which text a model learned.
    if (columnType.form() == ColumnType.Form.PLAIN
        && categories != null
        && categories.names().stream().anyMatch(ISO_INSTANT.asMatchPredicate())) {
      columnType = columnType.in(ColumnType.Form.ISO_INSTANT, columnType.unit());
    }
  }

  /** How much attention the column deserves in a report. */
  public enum Standing {
    @SavedAs("PLAIN")
    PLAIN,
    @SavedAs("NOTEWORTHY")
    NOTEWORTHY,
    /** Read as another type than it seems to have, or with unreadable values. */
    @SavedAs("IRREGULAR")
    IRREGULAR,
    /** Left out because it only identifies its rows. */
    @SavedAs("IDENTIFIER")
    IDENTIFIER
  }

  /** The scale of a number or a date, and which calendar cycles of a date are encoded. */
  public record Numbers(
      @SavedAs("scale") NumberScale scale,
      @SavedAs("hour") boolean hour,
      @SavedAs("weekday") boolean weekday,
      @SavedAs("season") boolean season)
      implements Serializable {}

  /**
   * The categories that are kept by name, the commonest first.
   *
   * @param frequent how many of them are one-hot encoded
   * @param indicated the same number under scaling by range
   * @param rangeDescription the column's description under scaling by range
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
   * The target encodings of any number of categories.
   *
   * @param keys the low 32 bits of each category's key, ascending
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

  /** Returns the statistics of a computed column of numbers, which needs no scaling. */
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

  /** Returns a copy whose column is still parsed, but gives no features and no additive terms. */
  public ColumnStats withoutValues() {
    return new ColumnStats(
        columnType, description, standing, usualUnseenRate, nonzeros, false, null, null, null);
  }

  /**
   * Returns a copy that also knows the given category keys, so that they do not count as unseen.
   */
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
