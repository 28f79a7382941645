package sparkfastfood.job.read;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The first records of a delimited file, as one delimiter splits them. Blank ones are dropped. */
record CsvHead(char delimiter, List<List<String>> records, boolean multiline) {
  private static final Pattern EXCEL_HINT =
      Pattern.compile("\"?sep=(.)\"?[,;\\t ]*", Pattern.CASE_INSENSITIVE);
  private static final String DELIMITERS = "\t;|,";

  static boolean isExcelHint(String line) {
    return line.length() < 20_000 && EXCEL_HINT.matcher(line).matches();
  }

  static CsvHead ofWorkbook(List<String> lines) {
    return split(lines, ',');
  }

  /** Takes the delimiter from the flags, from Excel's hint, or from what splits the rows evenly. */
  static CsvHead detect(List<String> lines, ReadOptions options) {
    Matcher hint = EXCEL_HINT.matcher(lines.get(0));
    String given =
        options.delimiter != null
            ? options.delimiter
            : options.format == Format.TSV ? "\t" : hint.matches() ? hint.group(1) : null;
    if (given != null) {
      String delimiter = given.equals("tab") || given.equals("\\t") ? "\t" : given;
      if (delimiter.length() != 1) {
        throw new BadInputException(
            "--delimiter is %s. Give one character, or 'tab'.", BadInputException.quote(given));
      }
      return split(lines, delimiter.charAt(0));
    }
    return DELIMITERS
        .chars()
        .mapToObj(delimiter -> split(lines, (char) delimiter))
        .max(Comparator.comparingDouble(CsvHead::plausibility))
        .orElseThrow();
  }

  private static CsvHead split(List<String> lines, char delimiter) {
    CsvRecords parser = new CsvRecords(delimiter);
    Deque<String> rest =
        new ArrayDeque<>(lines.subList(isExcelHint(lines.get(0)) ? 1 : 0, lines.size()));
    List<List<String>> records = new ArrayList<>();
    boolean multiline = false;
    while (!rest.isEmpty()) {
      String record = parser.record(rest.remove(), rest::poll);
      List<String> cells = record == null ? List.of() : parser.cells(record);
      multiline |= record == null || record.contains("\n");
      if (!cells.isEmpty()) {
        records.add(cells);
      }
    }
    return new CsvHead(delimiter, records, multiline);
  }

  /** The commonest number of cells in a record. */
  int width() {
    return records.stream()
        .collect(Collectors.groupingBy(List::size, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** The share of records of the commonest width, and then of cells that look like numbers. */
  private double plausibility() {
    int width = width();
    if (width < 2) {
      return delimiter == ',' ? 0.3 : 0;
    }
    double even =
        records.stream().mapToInt(cells -> cells.size() == width ? 1 : 0).average().orElse(0);
    double numeric =
        cells()
            .limit(10_000)
            .mapToInt(cell -> CellParser.resemblesNumber(cell) ? 1 : 0)
            .average()
            .orElse(0);
    // Decimal commas can split every row evenly, and into more numbers, but not the header too.
    return (even == 1 ? 1.5 : even) + numeric / 2;
  }

  Stream<String> cells() {
    return records.stream().flatMap(List::stream);
  }
}
