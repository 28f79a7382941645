package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.CellParser;

/** What one pass finds in a column of numbers or text. Gathered in parts and merged. */
final class ColumnProfile implements Serializable {
  static final int MAX_CATEGORIES = 1000;

  private static final long serialVersionUID = 1L;

  /** Counts of the first distinct cells: all of them, unless it holds more than the limit. */
  final TreeMap<String, Long> counts = new TreeMap<>();

  long missing;
  long numbers;
  long words;
  long numberLikeWords;
  double sum;
  double min = Double.POSITIVE_INFINITY;
  double max = Double.NEGATIVE_INFINITY;
  boolean wholeNumbers = true;
  String someWord = "";

  void add(@Nullable Object cell, CellParser parser) {
    String text = parser.text(cell);
    if (text == null) {
      missing++;
      return;
    }
    count(text, 1);
    double number = parser.number(cell);
    if (Double.isNaN(number)) {
      words++;
      numberLikeWords += CellParser.resemblesNumber(text) ? 1 : 0;
      someWord = someWord.isEmpty() ? text : someWord;
    } else {
      numbers++;
      sum += number;
      min = Math.min(min, number);
      max = Math.max(max, number);
      wholeNumbers &= number == Math.rint(number);
    }
  }

  void merge(ColumnProfile other) {
    other.counts.forEach(this::count);
    missing += other.missing;
    numbers += other.numbers;
    words += other.words;
    numberLikeWords += other.numberLikeWords;
    sum += other.sum;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    wholeNumbers &= other.wholeNumbers;
    someWord = someWord.isEmpty() ? other.someWord : someWord;
  }

  private void count(String text, long times) {
    if (!hasTooManyValues()) {
      counts.merge(text, times, Long::sum);
    }
  }

  boolean hasTooManyValues() {
    return counts.size() > MAX_CATEGORIES;
  }

  long present() {
    return numbers + words;
  }

  /** Whether this is a column of numbers, even if words have strayed into it. */
  boolean isMeantAsNumbers(CellParser parser) {
    long distinctNumbers =
        counts.keySet().stream().filter(text -> !Double.isNaN(parser.number(text))).count();
    return 2 * (numbers + numberLikeWords) > present()
        || (distinctNumbers >= 10 && 2 * distinctNumbers > counts.size());
  }

  BadInputException strayWord(String column, String otherRemedy) {
    String cell = BadInputException.quote(someWord);
    return new BadInputException(
        "Column %s is numeric, but %d cell(s) such as %s are not plain numbers. Mend them, or pass %s, or %s.",
        BadInputException.quote(column),
        words,
        cell,
        someWord.matches("[-+]?[\\d.,]*\\d") ? "--decimal point or comma" : "--missing " + cell,
        otherRemedy);
  }
}
