package sparkfastfood.job.read;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.text.Texts;

/**
 * Streams one sheet of an Excel workbook as CSV, so that titles, headers and totals are found as in
 * any table.
 */
final class Workbook {
  /** The most that a workbook may unpack to. */
  private static final long MAX_BYTES = 1L << 30;

  /** The most for any part but a sheet, since those are held in memory. */
  private static final long MAX_HELD_BYTES = 1L << 27;

  /** Sheets leave out a row's last empty cells, so these rows tell how wide to make each. */
  private static final int ROWS_FOR_WIDTH = 2000;

  private record Tab(String name, int position, boolean shown, String part) {}

  private Workbook() {}

  static boolean isOne(ZipFile zip) {
    return zip.stream().anyMatch(entry -> entry.getName().endsWith("workbook.xml"));
  }

  /** Opens the sheet that the options name, or else the first that is shown and holds a table. */
  static TextPiece.LineSource open(
      ZipFile zip, String name, ReadOptions options, List<String> notes) throws IOException {
    requireSmall(zip, name);
    String wanted = options.sheet;
    List<Tab> tabs = tabs(zip);
    String names =
        String.join(", ", tabs.stream().map(tab -> BadInputException.quote(tab.name)).toList());
    List<Tab> candidates = candidates(tabs, wanted);
    SheetFields fields = new SheetFields(zip, options.released);
    for (Tab tab : candidates) {
      Sheet sheet = new Sheet(zip, tab.part, fields, !options.released);
      Deque<List<String>> head = new ArrayDeque<>();
      for (List<String> row; head.size() < ROWS_FOR_WIDTH && (row = sheet.next()) != null; ) {
        head.add(row);
      }
      // A cover sheet has a few lines of text, and no rows of cells.
      boolean table = head.stream().filter(row -> row.size() > 1).count() > 2;
      if (table || wanted != null || (candidates.size() == 1 && !head.isEmpty())) {
        if (wanted == null && tabs.size() > 1) {
          notes.add(
              "Read the sheet %s of %s; --sheet overrides."
                  .formatted(BadInputException.quote(tab.name), names));
        }
        int width = head.stream().mapToInt(List::size).max().orElse(0);
        return () -> {
          List<String> row = head.isEmpty() ? sheet.next() : head.remove();
          return row == null
              ? null
              : CsvRecords.line(row) + ",".repeat(Math.max(0, width - row.size()));
        };
      }
    }
    throw wanted == null
        ? new BadInputException(
            "%s is empty, or none of its sheets holds a table. Give a file with rows in it.", name)
        : new BadInputException(
            "%s has no sheet %s. Give --sheet one of: %s.",
            name, BadInputException.quote(wanted), names);
  }

  /** Counts the bytes itself, since a zip file may state false sizes. */
  private static void requireSmall(ZipFile zip, String name) throws IOException {
    long total = 0;
    for (ZipEntry entry : zip.stream().toList()) {
      boolean held = entry.getName().matches("(?i).*(strings|styles|workbook)\\d*\\.xml(\\.rels)?");
      long limit = Math.min(MAX_BYTES - total, held ? MAX_HELD_BYTES : MAX_BYTES);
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
  }

  private static List<Tab> tabs(ZipFile zip) throws IOException {
    Map<String, String> parts = new HashMap<>();
    for (Xml xml = new Xml(zip, "workbook.xml.rels"); xml.find("Relationship", ""); ) {
      parts.put(xml.get("Id"), xml.get("Target"));
    }
    List<Tab> tabs = new ArrayList<>();
    for (Xml xml = new Xml(zip, "workbook.xml"); xml.find("sheet", "sheets"); ) {
      String part = Objects.requireNonNull(parts.get(xml.get("id")), "a sheet is missing");
      boolean shown = !xml.get("state").endsWith("idden");
      tabs.add(new Tab(xml.get("name"), tabs.size() + 1, shown, part.replaceFirst("^[./]+", "")));
    }
    return tabs;
  }

  private static List<Tab> candidates(List<Tab> tabs, @Nullable String wanted) {
    return wanted == null
        ? tabs.stream().filter(Tab::shown).toList()
        : Stream.concat(
                tabs.stream()
                    .filter(tab -> Texts.identity(tab.name).equals(Texts.identity(wanted))),
                tabs.stream().filter(tab -> wanted.equals(Integer.toString(tab.position))))
            .toList();
  }
}
