package sparkfastfood.table;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.Unicode13;

class TokeniserTest {
  private static List<String> tokens(Tokeniser tokeniser, String text) {
    List<String> tokens = new ArrayList<>();
    tokeniser.split(
        text, (hash, first, second) -> tokens.add(second.isEmpty() ? first : first + "+" + second));
    return tokens;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      WORDS | Not bad, really!  | not/bad/not+bad/really/bad+really/!/really+!
      WORDS | ＣＡＦÉ           | café
      WORDS | 東京              | 東/京/東+京
      WORDS | so\uD83E\uDEE0hot | so/\uD83E\uDEE0/so+\uD83E\uDEE0/hot/\uD83E\uDEE0+hot
      NAMES | Anna              | "anna/ ann/anna/nna "
      ITEMS | [ a ;'b c';; d]   | a/b c/d
      """)
  void textIsSplitByItsStyle(Tokeniser.Style style, String text, String expected) {
    assertEquals(List.of(expected.split("/")), tokens(new Tokeniser(style, ";"), text));
  }

  /** Java 17 is the reference for Unicode 13. Any JDK may know more, but none less. */
  @Test
  void theFixedCharactersAreThoseOfJava17() {
    for (int c = 0; c <= Character.MAX_CODE_POINT; c++) {
      if (Unicode13.has(c) || Runtime.version().feature() == 17) {
        assertEquals(Character.isDefined(c), Unicode13.has(c));
      }
    }
  }

  /** An emoji, a capital letter, a digit, a modifier letter and a dash of later versions. */
  @ParameterizedTest
  @ValueSource(ints = {0x1FAE0, 0x10570, 0x16AC1, 0x1E030, 0x2E5D})
  void aLaterCharacterIsLeftAsItIsOnAnyJdk(int codePoint) {
    String later = Character.toString(codePoint);
    assertEquals(List.of("a", later, "b"), Tokeniser.words("A" + later + "B"));
    assertEquals("a" + later + "b", Texts.identity("A" + later + "B"));
  }

  @Test
  void anEarlierModelKeepsItsJdksTokens() {
    List<String> known = Character.isDefined(0x1FAE0) ? List.of("\uD83E\uDEE0") : List.of();
    assertEquals(known, tokens(new Tokeniser(Tokeniser.Style.WORDS, "", false), "\uD83E\uDEE0"));
    assertEquals(
        "[wifi, pool]",
        new Tokeniser(Tokeniser.Style.ITEMS, ",", false).listText(List.of("wifi", "pool")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      C10#                                                   | NONE
      @                                                      | NAMES
      @ wrote a review which goes on for rather a long while | WORDS
      wifi;tv;tag%                                              | ITEMS
      town%                                                  | NONE
      """)
  void aColumnGetsTheStyleOfItsValues(String template, Tokeniser.Style style) {
    List<Object> values =
        Samples.generate(
            52,
            i ->
                template
                    .replace("#", "" + i)
                    .replace("%", "" + i % 5)
                    .replace("@", "mo" + (char) ('a' + i % 26) + (char) ('r' + i / 26)));
    assertEquals(style, Samples.infer(values).tokeniser().style());
  }
}
