package sparkfastfood.job.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sparkfastfood.job.read.CsvRecords.Escape;

/** The first records of a delimited file, as one delimiter splits them. Blank ones are dropped. */
record CsvHead(char delimiter, Escape escape, List<List<String>> records, boolean multiline) {
  private static final Pattern EXCEL_HINT =
      Pattern.compile("\"?sep=(.)\"?[,;\\t ]*", Pattern.CASE_INSENSITIVE);
  private static final String DELIMITERS = "\t;|,";

  static boolean isExcelHint(String line) {
    return line.length() < 20_000 && EXCEL_HINT.matcher(line).matches();
  }

  /** Takes the delimiter from the flags, from Excel's hint, or from what splits the rows evenly. */
  static CsvHead detect(TextFiles files, ReadOptions options, Collection<String> expectedNames) {
    List<String> lines = files.head();
    Matcher hint = EXCEL_HINT.matcher(lines.get(0));
    String given =
        files.isTranslated()
            ? ","
            : options.delimiter != null
                ? options.delimiter
                : options.format == Format.TSV ? "\t" : hint.matches() ? hint.group(1) : null;
    String candidates = given == null ? DELIMITERS : given.matches("tab|\\\\t") ? "\t" : given;
    if (given != null && candidates.length() != 1) {
      throw new BadInputException(
          "--delimiter is %s. Give one character, or 'tab'.", BadInputException.quote(given));
    }
    boolean oneColumn = expectedNames.stream().anyMatch(lines.get(0).strip()::equalsIgnoreCase);
    // Prose has a space after its commas, where the rows below have none.
    boolean titled = lines.get(0).contains(", ") && !lines.get(lines.size() - 1).contains(", ");
    boolean spaces = given == null ? !oneColumn && !options.released : given.equals(" ");
    return (spaces ? candidates + CsvRecords.SPACES : candidates)
        .chars()
        .mapToObj(delimiter -> split(lines, (char) delimiter, options))
        .flatMap(Optional::stream)
        .max(Comparator.comparingDouble(head -> head.plausibility(given != null, titled)))
        .orElseThrow(Table::tooManyColumns);
  }

  /** Nothing where that gives too many columns. */
  private static Optional<CsvHead> split(List<String> lines, char delimiter, ReadOptions options) {
    Escape escape = options.released ? Escape.ONLY_DOUBLED : Escape.DOUBLED;
    CsvRecords parser = new CsvRecords(delimiter, escape);
    List<List<String>> records = new ArrayList<>();
    boolean multiline = false;
    for (int i = isExcelHint(lines.get(0)) ? 1 : 0; i < lines.size(); i++) {
      List<String> rest = lines.subList(i + 1, lines.size());
      CsvRecords.Joined record =
          parser.join(lines.get(i), k -> k < rest.size() ? rest.get(k) : null);
      try {
        records.add(record.open() < 0 ? parser.fields(record) : parser.fieldsAlone(lines.get(i)));
      } catch (BadInputException tooWide) {
        if (delimiter != CsvRecords.SPACES) {
          throw tooWide;
        }
        return Optional.empty();
      }
      i += record.open() < 0 ? record.more() : 0;
      multiline |= record.open() >= 0 || record.more() > 0;
      escape = record.escape() == Escape.BACKSLASH ? Escape.BACKSLASH : escape;
    }
    records.removeIf(List::isEmpty);
    return Optional.of(new CsvHead(delimiter, escape, records, multiline));
  }

  /** The records but for any that may be comments, unless that is nearly all. */
  private List<List<String>> rows() {
    List<List<String>> rows =
        records.stream().filter(fields -> !fields.get(0).startsWith("#")).toList();
    return rows.size() < 2 ? records : rows;
  }

  /** The commonest number of fields in a record. */
  int width() {
    return rows().stream()
        .collect(Collectors.groupingBy(List::size, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** Higher where rows are of one width, fields are numbers, and no other delimiter is left. */
  private double plausibility(boolean given, boolean titled) {
    int width = width();
    List<List<String>> rows = rows();
    double even = share(rows.stream(), fields -> fields.size() == width);
    double numeric = share(rows.stream().flatMap(List::stream), FieldParser::resemblesNumber);
    double unsplit = share(rows.stream().limit(200), this::holdsOtherDelimiter);
    // Any text has spaces in it.
    boolean prose =
        delimiter == CsvRecords.SPACES && !given && (even < 0.8 || numeric < 0.1 || unsplit > 0.9);
    if (width < 2 || prose) {
      return delimiter == ',' ? 0.3 : 0;
    }
    // Decimal commas can split every row evenly, and into more numbers, but not the header too.
    boolean headed =
        rows.stream().limit(2).allMatch(fields -> fields.size() == width)
            && !holdsOtherDelimiter(rows.get(0))
            && !(titled && delimiter == ',');
    return even * (headed ? 1.5 : 1 - 0.4 * unsplit) + numeric / 2;
  }

  private boolean holdsOtherDelimiter(List<String> fields) {
    return fields.stream()
        .filter(field -> field.chars().anyMatch(c -> c != delimiter && DELIMITERS.indexOf(c) >= 0))
        .anyMatch(field -> !FieldParser.isQuantity(field));
  }

  private static <T> double share(Stream<T> items, Predicate<T> test) {
    return items.limit(10_000).mapToInt(item -> test.test(item) ? 1 : 0).average().orElse(0);
  }

  Stream<String> fields() {
    return records.stream().flatMap(List::stream);
  }
}
