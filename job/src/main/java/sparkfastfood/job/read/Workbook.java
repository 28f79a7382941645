package sparkfastfood.job.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.text.Texts;

/**
 * Streams one sheet of an Excel workbook as CSV, so that titles, headers and totals are found as in
 * any table.
 */
final class Workbook {
  /** The most that a workbook may unpack to. */
  static final long MAX_BYTES = 1L << 30;

  /** The most for any part but a sheet, since the reader holds those in memory. */
  private static final long MAX_HELD_BYTES = 1L << 27;

  /** Sheets leave out a row's last empty cells, so these rows tell how wide to make each. */
  private static final int ROWS_FOR_WIDTH = 2000;

  /**
   * The parts of a number format that are not its codes: quoted text, escapes, colours and
   * conditions.
   */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*\\]|(?i)general");

  /** The sheet's text, and what to tell the user of the choice of sheet. */
  record Opened(InputStream csv, List<String> notes) {}

  private Workbook() {}

  /**
   * The sheet is a name, a position from 1, or null for the first that is shown and holds a table.
   */
  static Opened open(InputStream zipped, String name, @Nullable String sheet) throws IOException {
    Path copy = Files.createTempFile("fastfood", ".xlsx");
    try (zipped) {
      Files.copy(zipped, copy, StandardCopyOption.REPLACE_EXISTING);
      boolean styled = requireWorkbook(copy, name);
      return read(
          new ReadableWorkbook(copy.toFile(), new ReadingOptions(styled, true)), name, sheet);
    } catch (BadInputException refusal) {
      throw refusal;
    } catch (IOException | RuntimeException unreadable) {
      throw damaged(name, unreadable);
    } finally {
      if (!copy.toFile().delete()) {
        copy.toFile().deleteOnExit();
      } // An open file can still be read once it has no name.
    }
  }

  private static BadInputException damaged(String name, Exception cause) {
    return new BadInputException(
        "%s is not a whole workbook (%s). Copy it again, or save it as CSV.",
        name, BadInputException.quote(String.valueOf(cause.getMessage())));
  }

  /**
   * Returns whether it has styles. Counts the bytes itself, since a zip file may state false sizes.
   */
  private static boolean requireWorkbook(Path file, String name) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (zip.stream().noneMatch(entry -> entry.getName().endsWith("workbook.xml"))) {
        throw new BadInputException(
            "%s is a zip archive, and no Excel workbook. Unpack it, or save the table as .xlsx or CSV.",
            name);
      }
      long total = 0;
      for (ZipEntry entry : zip.stream().toList()) {
        long limit =
            Math.min(
                MAX_BYTES - total,
                entry.getName().matches("(?i).*(strings|styles|workbook|types\\])\\.xml|.*\\.rels")
                    ? MAX_HELD_BYTES
                    : MAX_BYTES);
        try (InputStream in = zip.getInputStream(entry)) {
          long size = in.skip(limit + 1);
          if (size > limit) {
            throw new BadInputException(
                "%s unpacks to more than the limit of %d MiB, or %d MiB of shared text. Save it as CSV.",
                name, MAX_BYTES >> 20, MAX_HELD_BYTES >> 20);
          }
          total += size;
        }
      }
      return zip.stream().anyMatch(entry -> entry.getName().endsWith("styles.xml"));
    }
  }

  private static Opened read(ReadableWorkbook book, String name, @Nullable String wanted)
      throws IOException {
    List<Sheet> sheets = book.getSheets().toList();
    List<String> names =
        sheets.stream().map(sheet -> BadInputException.quote(sheet.getName())).toList();
    List<Sheet> candidates = candidates(sheets, wanted);
    for (Sheet sheet : candidates) {
      Iterator<List<String>> rows =
          sheet.openStream().map(Workbook::cells).filter(cells -> !cells.isEmpty()).iterator();
      List<List<String>> head = new ArrayList<>();
      while (head.size() < ROWS_FOR_WIDTH && rows.hasNext()) {
        head.add(rows.next());
      }
      // A cover sheet has a few lines of text, and no rows of cells.
      boolean table = head.stream().filter(cells -> cells.size() > 1).count() > 2;
      if (table || wanted != null || (candidates.size() == 1 && !head.isEmpty())) {
        List<String> notes =
            wanted == null && sheets.size() > 1
                ? List.of(
                    "Read the sheet "
                        + BadInputException.quote(sheet.getName())
                        + " of "
                        + String.join(", ", names)
                        + "; --sheet overrides.")
                : List.of();
        return new Opened(csv(head, rows, book, name), notes);
      }
    }
    book.close();
    throw wanted == null
        ? new BadInputException(
            "%s is empty, or none of its sheets holds a table. Give a file with rows in it.", name)
        : new BadInputException(
            "%s has no sheet %s. Give --sheet one of: %s.",
            name, BadInputException.quote(wanted), String.join(", ", names));
  }

  private static List<Sheet> candidates(List<Sheet> sheets, @Nullable String wanted) {
    if (wanted == null) {
      return sheets.stream()
          .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
          .toList();
    }
    return Stream.concat(
            sheets.stream()
                .filter(sheet -> Texts.identity(sheet.getName()).equals(Texts.identity(wanted))),
            sheets.stream().filter(sheet -> wanted.equals(Integer.toString(sheet.getIndex() + 1))))
        .toList();
  }

  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing newer.
  private static InputStream csv(
      List<List<String>> head, Iterator<List<String>> rest, ReadableWorkbook book, String name) {
    int width = head.stream().mapToInt(List::size).max().orElse(0);
    Iterator<List<String>> first = head.iterator();
    return new SequenceInputStream(
        new java.util.Enumeration<InputStream>() {
          @Override
          public boolean hasMoreElements() {
            return first.hasNext() || guarded(rest::hasNext);
          }

          @Override
          public InputStream nextElement() {
            List<String> cells = first.hasNext() ? first.next() : guarded(rest::next);
            String line =
                String.join(",", cells) + ",".repeat(Math.max(0, width - cells.size())) + "\n";
            return new ByteArrayInputStream(line.getBytes(StandardCharsets.UTF_8));
          }

          private <T> T guarded(Supplier<T> read) {
            try {
              return read.get();
            } catch (RuntimeException unreadable) {
              throw damaged(name, unreadable);
            }
          }
        }) {
      @Override
      public void close() throws IOException {
        book.close();
      }
    };
  }

  /** Quoted, and without the empty ones at the end. */
  private static List<String> cells(Row row) {
    List<String> texts = row.stream().map(cell -> cell == null ? "" : text(cell)).toList();
    return texts.subList(0, CsvRecords.filledWidth(texts)).stream()
        .map(text -> '"' + text.replace("\"", "\"\"") + '"')
        .toList();
  }

  private static String text(Cell cell) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getValue() instanceof Boolean flag
          ? flag.toString().toUpperCase(Locale.ROOT)
          : cell.getType() == CellType.ERROR ? "#N/A" : cell.getText();
    }
    String format =
        LITERALS
            .matcher(Objects.toString(cell.getDataFormatString(), ""))
            .replaceAll("")
            .toLowerCase(Locale.ROOT);
    int builtIn = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    boolean date =
        format.matches(".*[ymdhs].*")
            || (builtIn >= 14 && builtIn <= 22)
            || (builtIn >= 27 && builtIn <= 36)
            || (builtIn >= 50 && builtIn <= 58);
    if (date
        && number.signum() >= 0
        && number.doubleValue() < 3e6
        && !Objects.toString(cell.getDataFormatString(), "").startsWith("[h")) {
      return dateText(cell, number);
    }
    String digits = Texts.of(number.doubleValue());
    // A format of zeros is how a sheet shows a code such as 02134.
    return format.matches("00+") && digits.matches("\\d+")
        ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits
        : digits;
  }

  private static String dateText(Cell cell, BigDecimal days) {
    LocalDateTime time = cell.asDate();
    return days.doubleValue() < 1
        ? time.toLocalTime().toString()
        : time.toString().replaceFirst("T00:00$", "").replace('T', ' ');
  }
}
