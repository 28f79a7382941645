package sparkfastfood.job.read;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells the rows under a table from its data: totals, and notes such as a source. */
final class Footer {
  /** The most records that a footer has. */
  static final int MAX_RECORDS = 6;

  /** Beyond this many rows, a total is known only by its name and size. */
  private static final int MAX_SUMMED = 50_000;

  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)((grand |sub)?totals?|totale|totaal|total g[ée]n[ée]ral|sum|summe|suma|somme|gesamt(summe|ergebnis)?|average|mean|итого|всего|合計|合计|总计|総計|합계)( ?[:(].*)?");

  private final CsvLayout layout;
  private final int width;
  private final FieldParser parser;
  private final DoubleSummaryStatistics[] columns;
  private final boolean[] holdsTotalsAsData;
  private long rows;

  Footer(CsvLayout layout, FieldParser parser) {
    this.layout = layout;
    this.width = layout.width();
    this.parser = parser;
    this.columns = new DoubleSummaryStatistics[width];
    Arrays.setAll(columns, j -> new DoubleSummaryStatistics());
    this.holdsTotalsAsData = new boolean[width];
  }

  void addData(List<String> fields) {
    boolean summing = ++rows <= MAX_SUMMED;
    for (int j = 0; j < Math.min(summing ? width : 2, Math.min(width, fields.size())); j++) {
      double number = summing ? parser.number(fields.get(j)) : Double.NaN;
      if (Double.isNaN(number)) {
        holdsTotalsAsData[j] |= namesTotal(fields.get(j));
      } else {
        columns[j].accept(number);
      }
    }
  }

  private static boolean namesTotal(String field) {
    return field.length() > 1 && field.charAt(0) > '9' && TOTAL.matcher(field).matches();
  }

  /** Whether the footer starts here, given the file's last records from this one on. */
  boolean starts(List<List<String>> rest) {
    boolean totals = isTotal(rest.get(0));
    return rows > 0
        && rest.stream()
            .allMatch(
                fields -> isNote(fields) || isTotal(fields) || (totals && nameAt(fields) >= 0));
  }

  /** A short record, or a sentence alone in the first column. */
  private boolean isNote(List<String> fields) {
    String sentence = layout.quantities().contains(0) ? "(?s).* .*" : "(?s).*(: | .* ).*";
    return (fields.size() < width
            || (width > 2
                && CsvRecords.filledWidth(fields) == 1
                && fields.get(0).matches(sentence)))
        && fields.stream().noneMatch(FieldParser::isQuantity);
  }

  private int nameAt(List<String> fields) {
    return IntStream.range(0, Math.min(width, fields.size()))
        .filter(j -> !holdsTotalsAsData[j] && namesTotal(fields.get(j)))
        .findFirst()
        .orElse(-1);
  }

  /**
   * Average may be a grade and Total a brand, so a name counts alone only in a column of numbers or
   * dates. Otherwise most of the row's numbers must sum up their columns, over enough fields to
   * rule out chance.
   */
  private boolean isTotal(List<String> fields) {
    int name = nameAt(fields);
    boolean mean = name >= 0 && fields.get(name).matches("(?is)(average|mean).*");
    int numbers = 0;
    int matching = 0;
    for (int j = 0; j < Math.min(width, fields.size()); j++) {
      double number = parser.number(fields.get(j));
      DoubleSummaryStatistics column = columns[j];
      double times = Math.abs(number) / Math.max(column.getMax(), -column.getMin());
      boolean isSum = Math.abs(number - column.getSum()) <= 1e-3 * Math.abs(number);
      boolean isMean =
          Math.abs(number - column.getAverage()) < (column.getMax() - column.getMin()) / 100;
      boolean matches =
          name < 0
              ? isSum && times > 2
              : isMean || (!mean && ((isSum && times > 1) || (times > 4 && rows >= 20)));
      numbers += Double.isNaN(number) ? 0 : 1;
      matching += matches ? 1 : 0;
    }
    return layout.quantities().contains(name)
        || (2 * matching > numbers && rows * matching >= (mean ? 30 : name < 0 ? 12 : 4));
  }
}
