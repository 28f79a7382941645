package sparkfastfood.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.text.Texts;

/**
 * A column of categories. A frequent one has its own value, and any other takes the mean of those
 * values, so that it predicts about the mean. Where there are others, each also has its {@link
 * Effects}.
 */
final class CategoryCoder implements ColumnCoder {
  private static final int MAX_FREQUENT = 64;

  /** Where there are more categories than that, one needs this many rows for a value of its own. */
  static final int LEAST_ROWS = 8;

  /** With fewer rows, all being different says nothing. */
  static final int ROWS_TO_TELL_IDENTIFIERS = 20;

  private static final long MISSING = Texts.hash("");

  private final Reading reading;
  private final boolean byRange;
  private final List<String> names = new ArrayList<>();
  private final Map<Long, Integer> places = new HashMap<>();
  private final Set<Long> known = new HashSet<>();
  private final double[] shares;
  private final int targets;
  private final int[] effectKeys;
  private final byte[] effects;

  CategoryCoder(Reading reading, NamedArrays arrays, boolean byRange) {
    this.reading = reading;
    this.byRange = byRange;
    long[] keys = arrays.longs("keys");
    List<String> spellings = arrays.texts("names");
    double[] counts = arrays.doubles("counts");
    Arrays.stream(keys).forEach(known::add);
    int[] own =
        IntStream.range(0, (int) arrays.number(byRange ? "indicated" : "frequent"))
            .filter(i -> !byRange || keys[i] != MISSING)
            .boxed()
            .sorted(
                Comparator.comparing(
                    i -> byRange ? spellings.get(i) : Texts.identity(spellings.get(i))))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int i : own) {
      places.put(keys[i], names.size());
      names.add(spellings.get(i));
    }
    this.shares =
        IntStream.of(own)
            .mapToDouble(i -> byRange ? 0 : FLAG * counts[i] / arrays.number("rows"))
            .toArray();
    this.targets = byRange ? 0 : (int) arrays.number("targets", 0);
    this.effectKeys = targets == 0 ? new int[0] : arrays.ints("effectKeys");
    this.effects = targets == 0 ? new byte[0] : arrays.bytes("effects");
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

  /** The categories that get their own values. */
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
   * @param named whether the user has said that the column holds categories
   * @param effects empty if there are none
   */
  static NamedArrays fit(
      Reading reading, CategoryCensus census, boolean named, NamedArrays effects) {
    List<Tally> commonest = census.commonest();
    int frequent = frequent(census, named).size();
    long categories = census.categories();
    String description;
    if (categories == 1) {
      description = commonest.get(0).category == MISSING ? "empty" : "constant";
    } else if (frequent == 0 && !effects.has("effects")) {
      description =
          isIdentifier(census)
              ? TableCoder.IDENTIFIER
              : "rare categories with no effect on the label";
    } else {
      description =
          categories
              + " categories"
              + (reading.reason().isEmpty() ? "" : ", " + reading.reason())
              + (frequent == categories
                  ? ""
                  : "; "
                      + frequent
                      + " with a value of their own"
                      + (effects.has("effects") ? ", and all with their effect on the label" : ""));
    }
    double familiar =
        commonest.stream()
            .filter(tally -> tally.category != MISSING)
            .mapToDouble(tally -> tally.sums[0] - (tally.sums[0] == 1 ? 1 : 0))
            .sum();
    return new NamedArrays()
        .putAll(effects)
        .putLongs("keys", commonest.stream().mapToLong(tally -> tally.category).toArray())
        .putTexts("names", commonest.stream().map(tally -> tally.text).toList())
        .put("counts", commonest.stream().mapToDouble(tally -> tally.sums[0]).toArray())
        .putNumber("rows", census.rows())
        .putNumber("frequent", frequent)
        .putNumber(
            "indicated", categories == 1 || (isIdentifier(census) && !named) ? 0 : commonest.size())
        .putNumber(TableCoder.USUAL_STRANGERS, 1 - familiar / census.rows())
        .putNumber(
            TableCoder.NOTEWORTHY, !reading.reason().isEmpty() || frequent < categories ? 1 : 0)
        .putText(TableCoder.DESCRIPTION, description);
  }

  boolean needsFold() {
    return targets > 0;
  }

  @Override
  public List<Part> parts() {
    return Stream.of(
            new Part(names.size(), i -> "=" + names.get(i)),
            new Part(targets, i -> ":effect" + (i + 1)))
        .filter(part -> part.width() > 0)
        .toList();
  }

  @Override
  public void encode(@Nullable Object cell, int fold, Values out) {
    long key = reading.category(cell);
    Integer place = places.get(key);
    if (place != null) {
      out.set(place, byRange ? 1 : FLAG);
    }
    for (int i = 0; place == null && i < shares.length; i++) {
      out.set(i, shares[i]);
    }
    out.skip(shares.length);
    int found = Arrays.binarySearch(effectKeys, (int) key);
    for (int k = 0; k < targets; k++) {
      out.add(
          found < 0
              ? 0
              : effects[(found * CategoryCensus.FOLDS + fold) * targets + k]
                  * FLAG
                  * Effects.RANGE
                  / Byte.MAX_VALUE);
    }
  }

  @Override
  public Verdict judge(@Nullable Object cell) {
    long key = reading.category(cell);
    return key == MISSING
        ? Verdict.MISSING
        : known.contains(key) || Arrays.binarySearch(effectKeys, (int) key) >= 0
            ? Verdict.FAMILIAR
            : Verdict.NEW;
  }
}
