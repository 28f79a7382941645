package sparkfastfood.job.read;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells the rows under a table from its data: totals, and notes such as a source. One task's. */
final class Footer {
  /** The most records that a footer has. */
  static final int MAX_RECORDS = 6;

  /** Beyond this many rows, a total is known only by its name. */
  private static final int MAX_SUMMED = 50_000;

  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)((grand |sub)?totals?|totale|totaal|total g[ée]n[ée]ral|sum|summe|suma|somme|gesamt(summe|ergebnis)?|average|mean|итого|всего|合計|合计|总计|総計|합계)( ?[:(].*)?");

  private final int width;
  private final CellParser parser;
  private final double[] sums;
  private final double[] sizes;
  private final boolean[] holdsTotalsAsData;
  private long rows;

  /** The sums tell only if this task sees the whole file. */
  Footer(int width, CellParser parser, boolean wholeFile) {
    this.width = width;
    this.parser = parser;
    this.sums = new double[width];
    this.sizes = new double[width];
    this.holdsTotalsAsData = new boolean[width];
    this.rows = wholeFile ? 0 : MAX_SUMMED;
  }

  void addData(List<String> cells) {
    boolean summing = ++rows <= MAX_SUMMED;
    for (int j = 0; j < Math.min(summing ? width : 2, Math.min(width, cells.size())); j++) {
      double number = summing ? parser.number(cells.get(j)) : Double.NaN;
      if (Double.isNaN(number)) {
        holdsTotalsAsData[j] |= namesTotal(cells.get(j));
      } else {
        sums[j] += number;
        sizes[j] = Math.max(sizes[j], Math.abs(number));
      }
    }
  }

  private static boolean namesTotal(String cell) {
    return cell.length() > 1 && cell.charAt(0) > '9' && TOTAL.matcher(cell).matches();
  }

  /** Whether the footer starts here, given the file's last records from this one on. */
  boolean starts(List<List<String>> rest) {
    boolean first = isNote(rest.get(0)) || isNamedTotal(rest.get(0)) || addsUp(rest.get(0));
    return rows > 0
        && first
        && rest.stream().skip(1).allMatch(cells -> isNote(cells) || isNamedTotal(cells));
  }

  private boolean isNote(List<String> cells) {
    return (cells.size() < width
            || (width > 2 && CsvRecords.filledWidth(cells) == 1 && cells.get(0).contains(" ")))
        && cells.stream().noneMatch(CellParser::isQuantity);
  }

  private boolean isNamedTotal(List<String> cells) {
    return IntStream.range(0, Math.min(width, cells.size()))
        .anyMatch(j -> !holdsTotalsAsData[j] && namesTotal(cells.get(j)));
  }

  /**
   * Whether most of its numbers are their columns' sums, and those are beyond any cell of the
   * column.
   */
  private boolean addsUp(List<String> cells) {
    int numbers = 0;
    int totals = 0;
    for (int j = 0; rows >= 3 && rows <= MAX_SUMMED && j < Math.min(width, cells.size()); j++) {
      double number = parser.number(cells.get(j));
      numbers += Double.isNaN(number) ? 0 : 1;
      totals +=
          Math.abs(number - sums[j]) <= 1e-3 * Math.abs(number) && Math.abs(number) > 2 * sizes[j]
              ? 1
              : 0;
    }
    return 2 * totals > numbers;
  }
}
