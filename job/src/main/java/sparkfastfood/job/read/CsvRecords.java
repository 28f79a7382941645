package sparkfastfood.job.read;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.text.Texts;

/**
 * Joins lines into records and splits those into fields, with the parser that Spark itself uses.
 */
final class CsvRecords {
  /** Stands for any run of spaces as a delimiter. No text holds it, or the next. */
  static final char SPACES = '\uFDD0';

  private static final char PLAIN_QUOTE = '\uFDD1';

  /** How a quote within quotes is written: doubled, or as Spark does, after a backslash. */
  enum Escape {
    ONLY_DOUBLED,
    DOUBLED,
    BACKSLASH
  }

  /**
   * @param text with its quotes doubled
   * @param more the lines that it takes after its first
   * @param open where a quote that is never closed opens, or -1
   * @param tidy whether its quotes are all where a program would put them
   */
  record Joined(String text, int more, int open, boolean tidy, Escape escape) {}

  private final char delimiter;
  private final Escape usual;
  private final CsvParser parser;

  CsvRecords(char delimiter, Escape usual) {
    this.delimiter = delimiter;
    this.usual = usual;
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

  /** Fields as comma-separated text. */
  static String line(List<String> fields) {
    return fields.stream()
        .map(field -> '"' + field.replace("\"", "\"\"").replace("\r\n", "\n") + '"')
        .collect(Collectors.joining(","));
  }

  /**
   * The record that starts on the given line. A file's first escape may come anywhere, so a record
   * that makes sense only with the other kind is read with that.
   *
   * @param ahead the lines after it, from 0
   */
  Joined join(String line, IntFunction<@Nullable String> ahead) {
    String text = delimiter == SPACES ? line.strip() : line;
    if (delimiter != SPACES && text.indexOf('"') < 0) {
      return new Joined(text, 0, -1, true, usual);
    }
    Joined first = scan(text, ahead, usual);
    if (first.tidy || usual == Escape.ONLY_DOUBLED) {
      return first;
    }
    Joined other = scan(text, ahead, usual == Escape.DOUBLED ? Escape.BACKSLASH : Escape.DOUBLED);
    return other.tidy ? other : first;
  }

  /** A quote opens only at the start of a field, so that 5" disk is plain text. */
  private Joined scan(String line, IntFunction<@Nullable String> ahead, Escape escape) {
    StringBuilder text = new StringBuilder();
    int more = 0;
    int open = -1;
    boolean quoted = false;
    boolean mayOpen = true;
    boolean tidy = true;
    for (String part = line; ; text.append('\n'), more++) {
      for (int i = 0; i < part.length(); i++) {
        char c = part.charAt(i);
        if (quoted
            && escape == Escape.BACKSLASH
            && c == '\\'
            && (part.startsWith("\"", i + 1) || part.startsWith("\\", i + 1))) {
          text.append(part.charAt(++i) == '"' ? "\"\"" : "\\");
          continue;
        }
        // The space after a comment's mark parts nothing, so that the comment may be a header.
        if (delimiter == SPACES && !quoted && c <= ' ' && !(i == 1 && part.startsWith("# "))) {
          if (i + 1 == part.length() || part.charAt(i + 1) <= ' ') {
            continue;
          }
          c = SPACES;
        }
        if (c == '"' && (quoted || mayOpen)) {
          tidy &= quoted || open < 0 || escape != Escape.BACKSLASH;
          open = open < 0 ? text.length() : open;
          quoted = !quoted;
          mayOpen = true; // A doubled quote closes and reopens.
        } else if (!quoted) {
          tidy &= c == delimiter || c == ' ' || (c != '"' && open < 0);
          open = c == delimiter ? -1 : open;
          mayOpen = c == delimiter || (mayOpen && c == ' ');
        }
        text.append(c);
      }
      part = quoted && text.length() < TextPiece.MAX_LINE_BYTES ? ahead.apply(more) : null;
      if (part == null) {
        return new Joined(text.toString(), more, quoted ? open : -1, tidy && !quoted, escape);
      }
    }
  }

  /** A line's fields, where a quote that it leaves open is plain text. */
  List<String> fieldsAlone(String line) {
    Joined record = join(line, ahead -> null);
    StringBuilder text = new StringBuilder(record.text);
    for (int quotes = 0; record.open >= 0 && quotes < 100; quotes++) {
      text.setCharAt(record.open, PLAIN_QUOTE);
      record = scan(text.toString(), ahead -> null, Escape.DOUBLED);
    }
    return fields(record).stream().map(field -> field.replace(PLAIN_QUOTE, '"')).toList();
  }

  /** The trimmed fields; none for a blank record. */
  List<String> fields(Joined record) {
    String[] fields;
    try {
      fields = parser.parseLine(record.text);
    } catch (TextParsingException tooMany) {
      throw Table.tooManyColumns();
    }
    if (fields == null) {
      return List.of();
    }
    Arrays.setAll(fields, i -> Texts.trim(fields[i]));
    return filledWidth(Arrays.asList(fields)) == 0 ? List.of() : Arrays.asList(fields);
  }

  /** The fields up to the last that is not empty. */
  static int filledWidth(List<String> fields) {
    int width = fields.size();
    while (width > 0 && fields.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }
}
