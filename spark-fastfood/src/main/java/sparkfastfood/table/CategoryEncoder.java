package sparkfastfood.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.ColumnStats.Standing;
import sparkfastfood.table.text.Texts;

/**
 * Encodes a column of categories. The frequent ones are one-hot encoded. Any other gets the mean of
 * the one-hot rows, so that it predicts about the mean label. If there are such others, every
 * category also gets a {@link TargetEncoding}.
 */
final class CategoryEncoder implements ColumnEncoder {
  private static final int MAX_FREQUENT = 64;

  /**
   * Among more than {@link #MAX_FREQUENT} categories, one needs this many rows to be one-hot
   * encoded.
   */
  static final int LEAST_ROWS = 8;

  /** With fewer rows than this, values that all differ are no sign of an identifier. */
  static final int ROWS_TO_TELL_IDENTIFIERS = 20;

  private static final long MISSING = ParsedRow.MISSING;

  private final boolean byRange;
  private final List<String> names = new ArrayList<>();

  /** The keys of the categories that are kept by name, ascending. */
  private final long[] keys;

  /** For each key, the position of its one-hot feature, or -1. */
  private final int[] places;

  private final double[] shares;
  private final ColumnStats.Others others;

  CategoryEncoder(ColumnStats.Categories stats, boolean byRange) {
    this.byRange = byRange;
    this.keys = Arrays.stream(stats.keys()).sorted().toArray();
    this.places = new int[keys.length];
    Arrays.fill(places, -1);
    List<String> order =
        stats.names().stream()
            .limit(byRange ? stats.indicated() : stats.frequent())
            .map(name -> byRange ? name : Texts.identity(name))
            .toList();
    int[] own =
        IntStream.range(0, order.size())
            .filter(i -> !byRange || stats.keys()[i] != MISSING)
            .boxed()
            .sorted(Comparator.comparing(order::get))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int i : own) {
      places[Arrays.binarySearch(keys, stats.keys()[i])] = names.size();
      names.add(stats.names().get(i));
    }
    this.shares =
        IntStream.of(own)
            .mapToDouble(i -> byRange ? 0 : FLAG * stats.counts()[i] / stats.rows())
            .toArray();
    this.others = byRange ? ColumnStats.Others.NONE : stats.others();
  }

  private static boolean isIdentifier(CategoryCensus census) {
    double present =
        census.rows()
            - census.commonest().stream()
                .filter(tally -> tally.category == MISSING)
                .mapToDouble(tally -> tally.sums[0])
                .sum();
    return present >= ROWS_TO_TELL_IDENTIFIERS && 2.0 * (double) census.categories() > present;
  }

  /** Returns the categories to one-hot encode. */
  static List<Tally> frequent(CategoryCensus census, boolean named) {
    boolean all = census.categories() <= MAX_FREQUENT && (named || !isIdentifier(census));
    return census.categories() == 1
        ? List.of()
        : census.commonest().stream()
            .filter(tally -> all || tally.sums[0] >= LEAST_ROWS)
            .limit(MAX_FREQUENT)
            .toList();
  }

  /**
   * Chooses a column's encoding from its census.
   *
   * @param named whether the user has said that the column holds categories
   * @param cut how many values were too long to be read whole
   */
  static ColumnStats fit(
      ColumnType columnType,
      CategoryCensus census,
      boolean named,
      ColumnStats.Others others,
      long cut) {
    List<Tally> commonest = census.commonest();
    int frequent = frequent(census, named).size();
    long categories = census.categories();
    boolean identifier = categories > 1 && isIdentifier(census);
    String counted =
        categories == 1
            ? commonest.get(0).category == MISSING ? "empty" : "constant"
            : categories
                + " categories"
                + (columnType.reason().isEmpty() ? "" : ", " + columnType.reason());
    boolean leftOut = categories > 1 && frequent == 0 && others.targets() == 0;
    boolean split = categories > 1 && columnType.tokeniser().isActive();
    String description =
        split
            ? describeTokens(columnType.tokeniser(), cut)
            : leftOut
                ? identifier
                    ? ColumnStats.IDENTIFIER
                    : "rare categories with no effect on the label"
                : categories == 1 || frequent == categories
                    ? counted
                    : counted
                        + "; "
                        + frequent
                        + " with a value of their own"
                        + (others.targets() > 0 ? ", and all with their effect on the label" : "");
    double familiar =
        commonest.stream()
            .filter(tally -> tally.category != MISSING)
            .mapToDouble(tally -> tally.sums[0] - (tally.sums[0] == 1 ? 1 : 0))
            .sum();
    int indicated = categories == 1 || (identifier && !named) ? 0 : commonest.size();
    return new ColumnStats(
        columnType,
        description,
        leftOut && identifier && !split
            ? Standing.IDENTIFIER
            : split || !columnType.reason().isEmpty()
                ? Standing.IRREGULAR
                : frequent < categories ? Standing.NOTEWORTHY : Standing.PLAIN,
        1 - familiar / census.rows(),
        1,
        false,
        null,
        new ColumnStats.Categories(
            commonest.stream().mapToLong(tally -> tally.category).toArray(),
            commonest.stream().map(tally -> tally.text).toList(),
            commonest.stream().mapToDouble(tally -> tally.sums[0]).toArray(),
            census.rows(),
            frequent,
            indicated,
            categories > 1 && indicated == 0 ? ColumnStats.IDENTIFIER : counted,
            others),
        null);
  }

  private static String describeTokens(Tokeniser tokeniser, long cut) {
    String what =
        tokeniser.style() == Tokeniser.Style.ITEMS
            ? "lists of items, split at " + Texts.quote(tokeniser.separator())
            : tokeniser.style() == Tokeniser.Style.NAMES
                ? "short text, by its words, their pairs and runs of letters"
                : "text, by its words and their pairs";
    return what
        + (cut == 0 ? "" : "; " + cut + " value(s) cut at " + Tokeniser.LONGEST + " characters");
  }

  boolean needsFold() {
    return others.targets() > 0;
  }

  @Override
  public List<Part> parts() {
    return Stream.of(
            new Part(names.size(), i -> "=" + names.get(i)),
            new Part(others.targets(), i -> ":effect" + (i + 1)))
        .filter(part -> part.width() > 0)
        .toList();
  }

  @Override
  public void encode(ParsedRow row, int column, int fold, Values out) {
    int known = Arrays.binarySearch(keys, row.key(column));
    int place = known < 0 ? -1 : places[known];
    if (place >= 0) {
      out.set(place, byRange ? 1 : FLAG);
    }
    for (int i = 0; place < 0 && i < shares.length; i++) {
      out.set(i, shares[i]);
    }
    out.skip(shares.length);
    int targets = others.targets();
    int found = targets == 0 ? -1 : Arrays.binarySearch(others.keys(), (int) row.key(column));
    for (int k = 0; k < targets; k++) {
      out.add(
          found < 0
              ? 0
              : others.encodings()[(found * CategoryCensus.FOLDS + fold) * targets + k]
                  * FLAG
                  * TargetEncoding.RANGE
                  / Byte.MAX_VALUE);
    }
  }

  @Override
  public Familiarity familiarity(ParsedRow row, int column, @Nullable Object field) {
    long key = row.key(column);
    return key == MISSING
        ? Familiarity.MISSING
        : row.tokens(column).length > 0
                || Arrays.binarySearch(keys, key) >= 0
                || Arrays.binarySearch(others.keys(), (int) key) >= 0
            ? Familiarity.FAMILIAR
            : Familiarity.NEW;
  }
}
