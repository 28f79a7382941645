package sparkfastfood.job.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.table.text.NumberText;

/**
 * Where a delimited file's table starts, and what its columns are called.
 *
 * @param title the records above the table
 * @param header the record of names, or none
 * @param subheader the record of units or further names below it, or none
 * @param quantities the columns of numbers or dates
 */
record CsvLayout(
    List<List<String>> title,
    List<String> header,
    List<String> subheader,
    List<String> names,
    Set<Integer> quantities)
    implements Serializable {
  private static final int MAX_TITLE_RECORDS = 50;

  /**
   * @param expectedNames columns that the user has named, which mark a header even if numeric
   */
  static CsvLayout detect(
      CsvHead head, FieldParser parser, ReadOptions options, Collection<String> expectedNames) {
    List<List<String>> records = head.records();
    int start =
        options.skipLines != null
            ? options.skipLines
            : records.isEmpty() ? 0 : titleLength(head, parser);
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
          && !record.get(0).startsWith("#")
          && (record.stream().anyMatch(field -> !Double.isNaN(parser.number(field)))
              || CsvRecords.filledWidth(record) > Math.max(2, head.width() / 2))) {
        throw new BadInputException(
            "The row starting %s does not fill the %d columns of those below it. Mend it, or if it is a title pass --skip-lines %d.",
            BadInputException.quote(record.get(0)), head.width(), start);
      }
    }
    int usual = head.width();
    int filled =
        Stream.concat(
                Stream.of(first),
                body.stream().filter(fields -> !hasHeader && fields.size() == usual))
            .mapToInt(CsvRecords::filledWidth)
            .max()
            .orElse(0);
    boolean hasUnits =
        hasHeader
            && body.size() > 1
            && isWordsAboveQuantities(body.get(0), body.subList(1, body.size()), parser);
    int width = hasHeader ? Math.max(filled, Math.min(first.size(), bodyWidth(body))) : filled;
    List<String> header = hasHeader ? new ArrayList<>(first) : List.of();
    List<String> subheader = hasUnits ? new ArrayList<>(body.get(0)) : List.of();
    List<String> above = start == 0 || options.skipLines != null ? List.of() : title.get(start - 1);
    boolean grouped =
        above.stream().filter(field -> !field.isEmpty()).count() > 1
            && !above.get(0).startsWith("#")
            && above.size() >= width;
    List<String> names =
        !options.released && namesGroups(header, subheader)
            ? names(header, subheader, width)
            : !options.released && grouped && namesGroups(above, header)
                ? names(above, header, width)
                : names(header, List.of(), width);
    return new CsvLayout(
        title,
        header,
        subheader,
        names,
        IntStream.range(0, width)
            .filter(j -> holdsQuantities(valuesBelow(body, j, parser)))
            .boxed()
            .collect(Collectors.toSet()));
  }

  int width() {
    return names.size();
  }

  boolean fits(List<String> fields) {
    return fields.size() >= width() && CsvRecords.filledWidth(fields) <= width();
  }

  /** Whether a record fits, and has no word where the table has numbers or dates. */
  boolean resemblesRow(List<String> fields, FieldParser parser) {
    return fits(fields)
        && quantities.stream()
            .map(fields::get)
            .allMatch(field -> parser.text(field) == null || FieldParser.isQuantity(field));
  }

  /** Whether a header's name spans columns that the row below tells apart, so that is no units. */
  static boolean namesGroups(List<String> header, List<String> below) {
    return IntStream.range(1, Math.min(header.size(), below.size()))
        .anyMatch(
            j ->
                (header.get(j).isEmpty() || header.get(j).equals(header.get(j - 1)))
                    && !below.get(j).isEmpty()
                    && !below.get(j).equals(below.get(j - 1)));
  }

  /** A name that recurs in the lower row follows its group's. Without a name, column 3 is c3. */
  private static List<String> names(List<String> upper, List<String> lower, int width) {
    List<String> names = new ArrayList<>();
    String group = "";
    for (int j = 0; j < width; j++) {
      String above = j < upper.size() ? upper.get(j) : "";
      String own = j < lower.size() ? lower.get(j) : "";
      group = above.isEmpty() ? group : above;
      String name =
          own.isEmpty() ? above : Collections.frequency(lower, own) > 1 ? group + " " + own : own;
      names.add(name.isEmpty() ? "c" + (j + 1) : name.strip());
    }
    return names;
  }

  /** Names that span several columns leave gaps or repeat, above a row that has a name for each. */
  private static boolean holdsGroupNames(List<List<String>> records, int at, FieldParser parser) {
    ToIntFunction<List<String>> names =
        fields -> (int) fields.stream().filter(field -> !field.isEmpty()).distinct().count();
    return records.size() > at + 2
        && names.applyAsInt(records.get(at + 1)) > names.applyAsInt(records.get(at))
        && names.applyAsInt(records.get(at + 1)) == CsvRecords.filledWidth(records.get(at + 1))
        && records.get(at + 1).stream().noneMatch(FieldParser::isQuantity)
        && isWordsAboveQuantities(
            records.get(at + 1), records.subList(at + 2, records.size()), parser);
  }

  /**
   * Whether a record has no quantity, and has a word above a column of them that is nowhere in that
   * column.
   */
  private static boolean isWordsAboveQuantities(
      List<String> fields, List<List<String>> body, FieldParser parser) {
    boolean word = false;
    for (int j = 0; j < fields.size(); j++) {
      List<String> below = valuesBelow(body, j, parser);
      boolean quantities = holdsQuantities(below);
      if (below.contains(fields.get(j))
          || (quantities
              && FieldParser.isQuantity(fields.get(j))
              && !fields.get(j).matches("1/\\p{L}+"))) {
        return false;
      }
      word |= quantities && parser.text(fields.get(j)) != null;
    }
    return word;
  }

  private static List<String> valuesBelow(List<List<String>> body, int column, FieldParser parser) {
    return body.stream()
        .filter(fields -> column < fields.size())
        .map(fields -> fields.get(column))
        .filter(value -> parser.text(value) != null)
        .toList();
  }

  private static boolean holdsQuantities(List<String> values) {
    List<String> some = values.subList(0, Math.min(100, values.size()));
    return 2 * some.stream().filter(FieldParser::isQuantity).count() > some.size();
  }

  private static int bodyWidth(List<List<String>> body) {
    return body.stream().mapToInt(CsvRecords::filledWidth).max().orElse(0);
  }

  /** Titles are comments, too short for the table, or padded by a spreadsheet with empty cells. */
  private static int titleLength(CsvHead head, FieldParser parser) {
    int width = head.width();
    List<List<String>> records = head.records();
    int needed = bodyWidth(records.stream().filter(fields -> fields.size() == width).toList());
    int comments =
        (int)
            records.stream()
                .limit(Math.max(0, records.size() - 2))
                .takeWhile(fields -> fields.get(0).startsWith(fields.size() == width ? "# " : "#"))
                .count();
    // The last comment may be the header, as NumPy writes it.
    List<String> next = records.get(comments);
    List<List<String>> body =
        records.stream().skip(comments).filter(fields -> !fields.equals(next)).toList();
    int from =
        comments == 0 || isWordsAboveQuantities(next, body, parser) ? comments : comments - 1;
    for (int i = from; i < Math.min(from + MAX_TITLE_RECORDS, records.size()); i++) {
      List<String> fields = records.get(i);
      long filled = fields.stream().filter(field -> !field.isEmpty()).count();
      boolean padded = CsvRecords.filledWidth(fields) < needed && filled <= Math.max(1, needed / 2);
      if (fields.size() >= needed && CsvRecords.filledWidth(fields) <= width && !padded) {
        return i;
      }
    }
    return 0;
  }

  private static boolean isHeader(
      List<String> first,
      List<List<String>> body,
      FieldParser parser,
      Collection<String> expectedNames) {
    boolean anyNumericColumn = false;
    int recurring = 0;
    for (int j = 0; j < first.size(); j++) {
      String field = first.get(j);
      List<String> below = valuesBelow(body, j, parser);
      boolean numeric = holdsQuantities(below);
      // A name such as 1st or 10m is a quantity only in a column that has its like.
      boolean word =
          parser.text(field) != null
              && (!FieldParser.isQuantity(field)
                  || (hasUnitOfLetters(field)
                      && below.stream().limit(100).noneMatch(CsvLayout::hasUnitOfLetters)));
      if ((numeric && word)
          || (word
              && expectedNames.stream().anyMatch(field::equalsIgnoreCase)
              && !below.contains(field))) {
        return true;
      }
      anyNumericColumn |= numeric;
      recurring += below.contains(field) ? 1 : 0;
    }
    return anyNumericColumn
        ? countsUp(first, parser) && !body.stream().allMatch(fields -> countsUp(fields, parser))
        : recurring == 0;
  }

  private static boolean hasUnitOfLetters(String field) {
    NumberText number = NumberText.parseEither(field, false);
    return number != null && number.hasLetters();
  }

  /** Such as 0, 1, 2, 3 or a run of years. */
  private static boolean countsUp(List<String> fields, FieldParser parser) {
    return fields.size() > 3
        && IntStream.range(1, fields.size())
            .allMatch(j -> parser.number(fields.get(j)) == parser.number(fields.get(j - 1)) + 1);
  }
}
