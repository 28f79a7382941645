package sparkfastfood.job.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.table.text.NumberText;

/**
 * Where a delimited file's table starts, and what its columns are called.
 *
 * @param title the records above the table
 * @param header the record of names, or none
 * @param units the record of units below it, or none
 */
record CsvLayout(List<List<String>> title, List<String> header, List<String> units, int width)
    implements Serializable {
  private static final int MAX_TITLE_RECORDS = 50;

  /**
   * @param expectedNames columns that the user has named, which mark a header even if numeric
   */
  static CsvLayout detect(
      CsvHead head, CellParser parser, ReadOptions options, Collection<String> expectedNames) {
    List<List<String>> records = head.records();
    int start = options.skipLines != null ? options.skipLines : titleLength(head);
    if (start < 0 || start >= records.size()) {
      throw new BadInputException(
          "The file has no table%s. Check the file, and its quotes.",
          options.skipLines == null ? "" : " after --skip-lines " + start);
    }
    if (options.skipLines == null && holdsGroupNames(records, start, parser)) {
      start++;
    }
    List<String> first = records.get(start);
    List<List<String>> body = records.subList(start + 1, records.size());
    boolean hasHeader =
        options.header != null ? options.header : isHeader(first, body, parser, expectedNames);
    List<List<String>> title = new ArrayList<>(records.subList(0, start));
    for (List<String> record : options.skipLines == null ? title : List.<List<String>>of()) {
      // A short row of data, or a header short of a name, must not pass for a title.
      if (!hasHeader
          && (record.stream().anyMatch(cell -> !Double.isNaN(parser.number(cell)))
              || CsvRecords.filledWidth(record) > Math.max(2, head.width() / 2))) {
        throw new BadInputException(
            "The row starting %s does not fill the %d columns of those below it. Mend it, or if it is a title pass --skip-lines %d.",
            BadInputException.quote(record.get(0)), head.width(), start);
      }
    }
    int filled =
        Stream.concat(
                Stream.of(first),
                body.stream().filter(cells -> !hasHeader && cells.size() == head.width()))
            .mapToInt(CsvRecords::filledWidth)
            .max()
            .orElse(0);
    boolean hasUnits =
        hasHeader
            && body.size() > 1
            && isWordsAboveQuantities(body.get(0), body.subList(1, body.size()), parser);
    return new CsvLayout(
        title,
        hasHeader ? new ArrayList<>(first) : List.of(),
        hasUnits ? new ArrayList<>(body.get(0)) : List.of(),
        hasHeader ? Math.max(filled, Math.min(first.size(), bodyWidth(body))) : filled);
  }

  /** Names that span several columns leave gaps or repeat, above a row that has a name for each. */
  private static boolean holdsGroupNames(List<List<String>> records, int at, CellParser parser) {
    ToIntFunction<List<String>> names =
        cells -> (int) cells.stream().filter(cell -> !cell.isEmpty()).distinct().count();
    return records.size() > at + 2
        && names.applyAsInt(records.get(at + 1)) > names.applyAsInt(records.get(at))
        && names.applyAsInt(records.get(at + 1)) == CsvRecords.filledWidth(records.get(at + 1))
        && records.get(at + 1).stream().noneMatch(CellParser::isQuantity)
        && isWordsAboveQuantities(
            records.get(at + 1), records.subList(at + 2, records.size()), parser);
  }

  /**
   * Whether a record has no quantity, and has a word above a column of them that is nowhere in that
   * column.
   */
  private static boolean isWordsAboveQuantities(
      List<String> cells, List<List<String>> body, CellParser parser) {
    boolean word = false;
    for (int j = 0; j < cells.size(); j++) {
      List<String> below = valuesBelow(body, j, parser);
      boolean quantities = holdsQuantities(below);
      if (below.contains(cells.get(j))
          || (quantities
              && CellParser.isQuantity(cells.get(j))
              && !cells.get(j).matches("1/\\p{L}+"))) {
        return false;
      }
      word |= quantities && parser.text(cells.get(j)) != null;
    }
    return word;
  }

  private static List<String> valuesBelow(List<List<String>> body, int column, CellParser parser) {
    return body.stream()
        .filter(cells -> column < cells.size())
        .map(cells -> cells.get(column))
        .filter(value -> parser.text(value) != null)
        .toList();
  }

  private static boolean holdsQuantities(List<String> values) {
    List<String> some = values.subList(0, Math.min(100, values.size()));
    return 2 * some.stream().filter(CellParser::isQuantity).count() > some.size();
  }

  private static int bodyWidth(List<List<String>> body) {
    return body.stream().mapToInt(CsvRecords::filledWidth).max().orElse(0);
  }

  /** Titles are too short for the table, or padded out by a spreadsheet with empty cells. */
  private static int titleLength(CsvHead head) {
    int width = head.width();
    List<List<String>> records = head.records();
    int needed = bodyWidth(records.stream().filter(cells -> cells.size() == width).toList());
    for (int i = 0; i < Math.min(MAX_TITLE_RECORDS, records.size()); i++) {
      List<String> cells = records.get(i);
      long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
      boolean padded = CsvRecords.filledWidth(cells) < needed && filled <= Math.max(1, needed / 2);
      if (cells.size() >= needed && CsvRecords.filledWidth(cells) <= width && !padded) {
        return i;
      }
    }
    return 0;
  }

  private static boolean isHeader(
      List<String> first,
      List<List<String>> body,
      CellParser parser,
      Collection<String> expectedNames) {
    boolean anyNumericColumn = false;
    int recurring = 0;
    for (int j = 0; j < first.size(); j++) {
      String cell = first.get(j);
      List<String> below = valuesBelow(body, j, parser);
      boolean numeric = holdsQuantities(below);
      // A name such as 1st or 10m is a quantity only in a column that has its like.
      boolean word =
          parser.text(cell) != null
              && (!CellParser.isQuantity(cell)
                  || (hasUnitOfLetters(cell)
                      && below.stream().limit(100).noneMatch(CsvLayout::hasUnitOfLetters)));
      if ((numeric && word)
          || (word
              && expectedNames.stream().anyMatch(cell::equalsIgnoreCase)
              && !below.contains(cell))) {
        return true;
      }
      anyNumericColumn |= numeric;
      recurring += below.contains(cell) ? 1 : 0;
    }
    return anyNumericColumn
        ? countsUp(first, parser) && !body.stream().allMatch(cells -> countsUp(cells, parser))
        : recurring == 0;
  }

  private static boolean hasUnitOfLetters(String cell) {
    NumberText number = NumberText.parseEither(cell, false);
    return number != null && number.hasLetters();
  }

  /** Such as 0, 1, 2, 3 or a run of years. */
  private static boolean countsUp(List<String> cells, CellParser parser) {
    return cells.size() > 3
        && IntStream.range(1, cells.size())
            .allMatch(j -> parser.number(cells.get(j)) == parser.number(cells.get(j - 1)) + 1);
  }

  /** Without a name, column 3 is c3. */
  List<String> names() {
    return IntStream.range(0, width)
        .mapToObj(
            j -> j < header.size() && !header.get(j).isEmpty() ? header.get(j) : "c" + (j + 1))
        .toList();
  }
}
