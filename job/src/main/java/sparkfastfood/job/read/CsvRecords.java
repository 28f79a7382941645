package sparkfastfood.job.read;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.text.Texts;

/** Joins lines into records and splits those into cells, with the parser that Spark itself uses. */
final class CsvRecords {
  private final char delimiter;
  private final CsvParser parser;

  CsvRecords(char delimiter) {
    this.delimiter = delimiter;
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setNullValue("");
    settings.setEmptyValue("");
    settings.setMaxCharsPerColumn(-1);
    settings.setMaxColumns(Table.MAX_COLUMNS + 1);
    this.parser = new CsvParser(settings);
  }

  /**
   * The record that starts on the given line, or null if a quote is never closed. The parser would
   * take the rest of the file as one cell, and say nothing.
   */
  @Nullable String record(String line, Supplier<@Nullable String> moreLines) {
    if (line.indexOf('"') < 0 || !endsInQuotes(line, false)) {
      return line;
    }
    StringBuilder record = new StringBuilder(line);
    while (record.length() < TextPiece.MAX_LINE_BYTES) {
      String next = moreLines.get();
      if (next == null) {
        break;
      }
      record.append('\n').append(next);
      if (!endsInQuotes(next, true)) {
        return record.toString();
      }
    }
    return null;
  }

  /** A quote opens only at the start of a cell, so that 5" disk is plain text. */
  private boolean endsInQuotes(String line, boolean startsInQuotes) {
    boolean quoted = startsInQuotes;
    boolean mayOpen = !startsInQuotes;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '"' && (quoted || mayOpen)) {
        quoted = !quoted;
        mayOpen = true; // A doubled quote closes and reopens.
      } else if (!quoted) {
        mayOpen = c == delimiter || (mayOpen && c == ' ');
      }
    }
    return quoted;
  }

  /** The trimmed cells; none for a blank record. */
  List<String> cells(String record) {
    String[] cells;
    try {
      cells = parser.parseLine(record);
    } catch (TextParsingException tooMany) {
      throw Table.tooManyColumns();
    }
    if (cells == null) {
      return List.of();
    }
    Arrays.setAll(cells, i -> Texts.trim(cells[i]));
    return filledWidth(Arrays.asList(cells)) == 0 ? List.of() : Arrays.asList(cells);
  }

  /** The cells up to the last that is not empty. */
  static int filledWidth(List<String> cells) {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }
}
