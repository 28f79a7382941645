package sparkfastfood.it.job;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes the least that a spreadsheet takes for a workbook. */
final class Workbooks {
  private static final String MAIN =
      " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
  private static final String LINKS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  private Workbooks() {}

  /** With a sheet of notes, and then the CSV's cells in a sheet called Data. */
  static Path write(Path file, String csv) throws IOException {
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml";
    String link =
        "<Relationship Id='r%1$d' Type='"
            + LINKS
            + "/worksheet' Target='worksheets/sheet%1$d.xml'/>";
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml' ContentType='" + type + "'/></Types>",
            "xl/workbook.xml",
                "<workbook"
                    + MAIN
                    + " xmlns:r='"
                    + LINKS
                    + "'><sheets><sheet name='Notes' sheetId='1' r:id='r1'/><sheet name='Data' sheetId='2' r:id='r2'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
                "<Relationships>" + link.formatted(1) + link.formatted(2) + "</Relationships>",
            "xl/worksheets/sheet1.xml", sheet("Prices of May"),
            "xl/worksheets/sheet2.xml", sheet(csv));
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return file;
  }

  private static String sheet(String csv) {
    StringBuilder xml = new StringBuilder("<worksheet" + MAIN + "><sheetData>");
    int row = 0;
    for (String line : csv.lines().toList()) {
      xml.append("<row r='").append(++row).append("'>");
      char column = 'A';
      for (String cell : line.split(",", -1)) {
        xml.append("<c r='")
            .append(column++)
            .append(row)
            .append(
                cell.matches("-?[\\d.]+")
                    ? "'><v>" + cell + "</v></c>"
                    : "' t='inlineStr'><is><t>" + cell + "</t></is></c>");
      }
      xml.append("</row>");
    }
    return xml.append("</sheetData></worksheet>").toString();
  }
}
