package sparkfastfood.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.table.text.DateText;
import sparkfastfood.table.text.Moment;
import sparkfastfood.table.text.NumberText;
import sparkfastfood.table.text.Texts;

/** Seeded properties: what the JDK writes is read back, and any text gives a result or none. */
class ParsersTest {
  private static final int CASES = 400;

  @ParameterizedTest
  @ValueSource(strings = {"en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "pt-BR", "sv-SE"})
  void numbersRoundTripInEveryDress(String tag) {
    Locale locale = Locale.forLanguageTag(tag);
    DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(locale);
    symbols.setExponentSeparator("E");
    Random random = new Random(1);
    for (String pattern :
        List.of(
            "0.00",
            "#,##0.00",
            "$#,##0.00",
            "#,##0.00 €",
            "#,##0.00;(#,##0.00)",
            "$0.00;($0.00)",
            "0.00;0.00-",
            "0.00'%'",
            "0.00 kg",
            "EUR 0.00",
            "0.##########E0")) {
      DecimalFormat format = new DecimalFormat(pattern, symbols);
      for (int i = 0; i < CASES; i++) {
        double value = Math.rint(random.nextGaussian() * Math.pow(10, random.nextInt(10))) / 100;
        String text = format.format(value);
        NumberText number = NumberText.parse(text, symbols.getDecimalSeparator() == ',');
        assertNotNull(number, text);
        assertEquals(value, number.value(), 1e-9 * Math.abs(value), text);
      }
    }
  }

  @Test
  void bareDoublesRoundTripExactly() {
    new Random(1)
        .longs(10 * CASES)
        .mapToDouble(Double::longBitsToDouble)
        .filter(Double::isFinite)
        .forEach(
            value -> assertEquals(value, NumberText.parse(Double.toString(value), false).value()));
    assertEquals(-12.5, NumberText.parse("－１２．５", false).value());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "yyyy-MM-dd",
        "yyyyMMdd",
        "yyyyMMdd'T'HHmmss",
        "yyyy-MM-dd'T'HH:mm:ssXXX",
        "yyyy-MM-dd HH:mm:ss.SSSSSSSSSZ",
        "dd.MM.yyyy HH:mm",
        "d/M/yy",
        "M/d/yyyy h:mm:ss a",
        "d-MMM-yyyy",
        "EEEE, MMMM d, yyyy",
        "EEE, dd MMM yyyy HH:mm:ss xx",
        "yyyy/M/d H:mm",
        "yyyy年M月d日"
      })
  void datesRoundTrip(String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    ChronoUnit unit =
        pattern.contains("ss")
            ? ChronoUnit.SECONDS
            : pattern.contains("mm") ? ChronoUnit.MINUTES : ChronoUnit.DAYS;
    Random random = new Random(1);
    for (int i = 0; i < CASES; i++) {
      ZoneOffset offset =
          ZoneOffset.ofTotalSeconds(
              pattern.matches(".*[XZx]") ? 1800 * random.nextInt(-20, 20) : 0);
      OffsetDateTime time =
          Instant.ofEpochSecond(random.nextInt(Integer.MAX_VALUE))
              .atOffset(offset)
              .truncatedTo(unit);
      Moment moment = DateText.parse(format.format(time), !pattern.startsWith("M"), ZoneOffset.UTC);
      assertEquals(
          List.of(
              (double) time.toEpochSecond(),
              (double) time.toLocalDateTime().toEpochSecond(ZoneOffset.UTC)),
          List.of(moment.instant(), moment.wall()),
          format.format(time));
    }
  }

  @Test
  void anyTextIsReadOrDeclined() {
    Random random = new Random(1);
    List<String> pieces =
        List.of(
            "0",
            "1",
            "12",
            "31",
            "2024",
            "99999999999",
            "-",
            "+",
            "/",
            ".",
            ",",
            ":",
            " ",
            "(",
            ")",
            "e",
            "T",
            "z",
            "pm",
            "may",
            "$",
            "%",
            "'",
            "=\"",
            "\"",
            "５",
            "年",
            "\uD83D");
    int read = 0;
    for (int i = 0; i < 100 * CASES; i++) {
      byte[] bytes = new byte[random.nextInt(12)];
      random.nextBytes(bytes);
      String text =
          i % 4 == 0
              ? new String(bytes, StandardCharsets.UTF_8)
              : random
                  .ints(bytes.length, 0, pieces.size())
                  .mapToObj(pieces::get)
                  .collect(Collectors.joining());
      NumberText number = NumberText.parseEither(text, i % 2 == 0);
      Moment moment = DateText.parse(text, i % 2 == 0, ZoneOffset.UTC);
      assertTrue(number == null || !Double.isNaN(number.value()), text);
      assertTrue(moment == null || Double.isFinite(moment.instant()), text);
      assertEquals(Texts.identity(text), Texts.identity(" " + text + "\u00A0"));
      read += number == null ? 0 : 1;
    }
    assertTrue(read > CASES, "The texts must reach the parser's depths.");
  }

  @ParameterizedTest
  @CsvSource({
    "Yes, YES, true",
    "1, 1.0, true",
    "rosé, rose\u0301, true",
    "ＡＢ, ab, true",
    "Straße, STRASSE, true",
    "1, 10, false",
    "rosé, rose, false"
  })
  void spellingsOfOneCategoryMatch(String first, String second, boolean same) {
    assertEquals(same, Texts.identity(first).equals(Texts.identity(second)));
  }
}
