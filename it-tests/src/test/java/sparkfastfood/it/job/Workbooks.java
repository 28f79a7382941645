package sparkfastfood.it.job;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes the least that a spreadsheet takes for a workbook. */
final class Workbooks {
  private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  private static final String LINKS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  /** A cell's style is its position here: 164 is 0.0%, 165 is [mm]:ss, and 166 quotes its %. */
  static final List<Integer> FORMATS = List.of(0, 9, 164, 46, 165, 14, 22, 166, 45);

  private Workbooks() {}

  /** With a sheet of notes, and then the CSV's cells in a sheet called Data. */
  static Path write(Path file, String csv, String... merged) throws IOException {
    return write(file, split(csv), UnaryOperator.identity(), merged);
  }

  static List<List<String>> split(String csv) {
    return csv.lines().map(line -> List.of(line.split(",", -1))).toList();
  }

  /** Turns a workbook's parts into Strict Open XML's. */
  static String strict(String xml) {
    return xml.replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main")
        .replace(LINKS, "http://purl.oclc.org/ooxml/officeDocument/relationships");
  }

  /** A cell that starts with a backtick gives the rest of its own XML, after its address. */
  static Path write(
      Path file, List<List<String>> rows, UnaryOperator<String> edit, String... merged)
      throws IOException {
    String override =
        "<Override PartName='/xl/%s.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml'/>";
    String link =
        "<Relationship Id='r%1$d' Type='"
            + LINKS
            + "/worksheet' Target='worksheets/sheet%1$d.xml'/>";
    String book =
        "<workbook xmlns='%s' xmlns:r='%s'><workbookPr/><sheets><sheet name='Notes' sheetId='1' r:id='r1'/><sheet name='Data' sheetId='2' r:id='r2'/></sheets></workbook>";
    String styles =
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.0%;[Red]-0.0%'/><numFmt numFmtId='165' formatCode='[mm]:ss'/><numFmt numFmtId='166' formatCode='0\"%\"'/></numFmts><cellXfs>"
            + FORMATS.stream()
                .map(id -> "<xf numFmtId='" + id + "'/>")
                .collect(Collectors.joining())
            + "</cellXfs></styleSheet>";
    return zip(
        file,
        Map.of(
            "[Content_Types].xml",
            "<Types>"
                + override.formatted("workbook", "sheet.main")
                + override.formatted("styles", "styles")
                + override.formatted("sharedStrings", "sharedStrings")
                + "</Types>",
            "xl/workbook.xml",
            edit.apply(book.formatted(MAIN, LINKS)),
            "xl/_rels/workbook.xml.rels",
            edit.apply(
                "<Relationships>" + link.formatted(1) + link.formatted(2) + "</Relationships>"),
            "xl/styles.xml",
            styles,
            "xl/sharedStrings.xml",
            "<sst><si><t>plain</t></si><si><r><t>ri</t></r><r><t>ch</t></r><rPh><t>sound</t></rPh></si></sst>",
            "xl/worksheets/sheet1.xml",
            edit.apply(sheet(split("Prices of May"))),
            "xl/worksheets/sheet2.xml",
            edit.apply(sheet(rows, merged))));
  }

  static Path zip(Path file, Map<String, String> parts) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return file;
  }

  private static String sheet(List<List<String>> rows, String... merged) {
    StringBuilder xml = new StringBuilder("<worksheet xmlns='" + MAIN + "'><sheetData>");
    int row = 0;
    for (List<String> cells : rows) {
      xml.append("<row r='").append(++row).append("'>");
      char column = 'A';
      for (String cell : cells) {
        xml.append("<c r='")
            .append(column++)
            .append(row)
            .append("' ")
            .append(content(cell))
            .append("</c>");
      }
      xml.append("</row>");
    }
    xml.append("</sheetData><mergeCells>");
    Stream.of(merged).forEach(range -> xml.append("<mergeCell ref='").append(range).append("'/>"));
    return xml.append("</mergeCells></worksheet>").toString();
  }

  private static String content(String cell) {
    if (cell.startsWith("`")) {
      return cell.substring(1);
    }
    return cell.matches("(-?[\\d.]+)?")
        ? "><v>" + cell + "</v>"
        : "t='inlineStr'><is><t>" + cell.replace("&", "&amp;").replace("<", "&lt;") + "</t></is>";
  }
}
