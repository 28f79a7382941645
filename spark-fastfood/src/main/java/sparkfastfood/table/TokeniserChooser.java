package sparkfastfood.table;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import sparkfastfood.table.text.Texts;

/** Tells lists, prose and names from plain categories and identifiers, by a sample's values. */
final class TokeniserChooser {
  private static final int MOST_VALUES = 1000;
  private static final List<String> SEPARATORS = List.of("|", ";", ",", "/", "+", "&");

  /** Up to this many different values, each has rows enough to be learned whole. */
  private static final int FEW = 16;

  private static final int LONGEST_NAME = 40;
  private static final int MOST_WORDS_IN_ITEM = 4;

  private final List<String> fields;
  private final double rows;
  private final int distinct;

  /** Takes how often each distinct text occurs, without the missing ones. */
  TokeniserChooser(Map<String, Double> counts) {
    this.fields =
        counts.keySet().stream()
            .sorted(Comparator.comparingLong(Texts::hash))
            .limit(MOST_VALUES)
            .toList();
    this.rows = counts.values().stream().mapToDouble(Double::doubleValue).sum();
    this.distinct = counts.size();
  }

  Tokeniser choose() {
    Optional<String> separator = separator();
    if (separator.isPresent()) {
      return new Tokeniser(Tokeniser.Style.ITEMS, separator.get());
    }
    return distinct <= FEW || areCodes() ? Tokeniser.NONE : asText();
  }

  Tokeniser asText() {
    double length = fields.stream().mapToInt(String::length).average().orElse(0);
    return new Tokeniser(
        length <= LONGEST_NAME ? Tokeniser.Style.NAMES : Tokeniser.Style.WORDS, "");
  }

  Tokeniser asList() {
    return new Tokeniser(
        Tokeniser.Style.ITEMS,
        separator()
            .orElseGet(
                () ->
                    SEPARATORS.stream()
                        .filter(mark -> fields.stream().anyMatch(field -> field.contains(mark)))
                        .findFirst()
                        .orElse(" ")));
  }

  /** Returns a separator that splits the values into short items, which other values share. */
  private Optional<String> separator() {
    return SEPARATORS.stream()
        .filter(
            mark ->
                4 * fields.stream().filter(field -> field.contains(mark)).count() > fields.size())
        .filter(
            mark -> {
              List<String> items =
                  fields.stream()
                      .flatMap(
                          field -> new Tokeniser(Tokeniser.Style.ITEMS, mark).items(field).stream())
                      .toList();
              return 2 * items.stream().distinct().count() <= items.size()
                  && items.stream()
                          .mapToInt(item -> Tokeniser.words(item).size())
                          .average()
                          .orElse(0)
                      <= MOST_WORDS_IN_ITEM;
            })
        .findFirst();
  }

  /**
   * Whether the values are codes such as C1043, row 17 or a UUID, in which next to nothing varies
   * but the words with digits.
   */
  private boolean areCodes() {
    long commonest =
        fields.stream()
            .map(
                field ->
                    Tokeniser.words(field).stream()
                        .filter(
                            word ->
                                word.chars().noneMatch(Character::isDigit)
                                    && !word.matches("[a-f-]{4,}"))
                        .toList())
            .collect(Collectors.groupingBy(shape -> shape, Collectors.counting()))
            .values()
            .stream()
            .max(Comparator.naturalOrder())
            .orElse(0L);
    return fields.size() - commonest <= (2 * distinct > rows ? fields.size() / 50 : 0);
  }
}
