package sparkfastfood.job.read;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import sparkfastfood.table.text.Texts;

/** Spells a workbook's cells as a CSV file would, by their number formats, but with every digit. */
final class SheetFields {
  /** What is no code in a number format: quoted text, escapes, colours and conditions. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?!(h+|m+|s+)\\])[^\\]]*\\]|general");

  private static final long DAY_MILLIS = 86_400_000;

  private final List<String> shared = new ArrayList<>();
  private final List<String> formats = new ArrayList<>();
  private final boolean from1904;
  private final boolean released;

  SheetFields(ZipFile zip, boolean released) throws IOException {
    this.released = released;
    Xml book = new Xml(zip, "workbook.xml");
    this.from1904 = book.find("workbookPr", "") && book.get("date1904").matches("(?i)1|true");
    for (Xml xml = new Xml(zip, "sharedStrings.xml"); xml.find("si", ""); ) {
      shared.add(xml.value());
    }
    Map<String, String> codes = new HashMap<>();
    for (Xml xml = new Xml(zip, "styles.xml"); xml.find("numFmt", "numFmts"); ) {
      codes.put(xml.get("numFmtId"), xml.get("formatCode").toLowerCase(Locale.ROOT));
    }
    Xml styles = new Xml(zip, "styles.xml");
    for (styles.find("cellXfs", ""); styles.find("xf", "cellXfs"); ) {
      String id = styles.get("numFmtId");
      formats.add(LITERALS.matcher(codes.getOrDefault(id, builtIn(id))).replaceAll(""));
    }
  }

  /** A format of the same kind as the one that the standard gives this number. */
  private static String builtIn(String id) {
    return switch (id) {
      case "9", "10" -> "0%";
      case "45", "47" -> "mm:ss";
      case "46" -> "[h]:mm:ss";
      default -> id.matches("1[4-9]|2[0-27-9]|3[0-6]|5[0-8]") ? "d" : "";
    };
  }

  String text(String type, String style, String value) {
    int index = style.isEmpty() ? formats.size() : Integer.parseInt(style);
    try {
      return switch (value.isEmpty() ? "str" : type) {
        case "s" -> shared.get(Integer.parseInt(value));
        case "b" -> value.matches("1|true") ? "TRUE" : "FALSE";
        case "e" -> "#N/A";
        case "d" -> value.matches("\\d{4}-.*T.*") ? isoDate(value) : value;
        case "", "n" ->
            number(Double.parseDouble(value), index < formats.size() ? formats.get(index) : "");
        default -> value;
      };
    } catch (NumberFormatException notANumber) {
      return "#N/A";
    }
  }

  private String number(double number, String format) {
    String digits = Texts.of(number);
    if (format.isEmpty()) {
      return digits;
    }
    boolean elapsed = format.contains("[") || format.matches("m+:?s[^ydh]*");
    if (elapsed && !released && Math.abs(number) < 3e6) {
      Duration time = Duration.ofMillis(Math.round(Math.abs(number) * DAY_MILLIS));
      return String.format(
              Locale.ROOT,
              "%s%d:%3$tM:%3$tS.%3$tL",
              number < 0 ? "-" : "",
              time.toHours(),
              LocalDate.EPOCH.atStartOfDay().plus(time))
          .replace(".000", "");
    }
    if (format.matches(".*[ymdhs].*") && number >= 0 && number < 3e6 && !format.startsWith("[h")) {
      // Excel counts a 29 February 1900, which there never was.
      LocalDate zero =
          from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, number < 61 ? 31 : 30);
      LocalDateTime time =
          zero.atStartOfDay().plus(Duration.ofMillis(Math.round(number * DAY_MILLIS)));
      return number < 1 ? time.toLocalTime().toString() : date(time);
    }
    if (format.contains("%") && !released) {
      return new BigDecimal(digits).movePointRight(2).toPlainString() + "%";
    }
    // A format of zeros is how a sheet shows a code such as 02134.
    return format.matches("00+") && digits.matches("\\d+")
        ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits
        : digits;
  }

  private static String isoDate(String text) {
    LocalDateTime time = LocalDateTime.parse(text.replaceFirst("(?<=\\.\\d{9})\\d+Z?$|Z$", ""));
    return date(time.plusNanos(500_000).truncatedTo(ChronoUnit.MILLIS));
  }

  private static String date(LocalDateTime time) {
    return time.toString().replaceFirst("T00:00$", "").replace('T', ' ');
  }
}
