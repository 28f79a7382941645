package sparkfastfood.serve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.Tokeniser;
import sparkfastfood.table.text.Spelling;

class RowReaderTest {
  private static ColumnType column(String name, ColumnType.Kind kind, int width) {
    return new ColumnType(
        name,
        kind,
        ColumnType.Form.PLAIN,
        Spelling.UNSAID,
        "",
        ZoneOffset.UTC,
        width,
        Tokeniser.NONE,
        "");
  }

  /** Of columns of numbers, after which comes an unused one called id. */
  private static RowReader reader(String... names) {
    return new RowReader(
        Stream.concat(
                Stream.of(names).map(name -> column(name, ColumnType.Kind.NUMBER, 0)),
                Stream.of(column("id", ColumnType.Kind.UNUSED, 0)))
            .toList(),
        IntStream.range(0, names.length).toArray());
  }

  private static void assertRefused(Executable work, String... parts) {
    String message = assertThrows(IllegalArgumentException.class, work).getMessage();
    assertTrue(Stream.of(parts).allMatch(message::contains), message);
  }

  @Test
  void keysAreFoundInAnyCaseAndInNestedMaps() {
    RowReader reader = reader("site.a", "site.at.b", "`unit price`");
    Object[] expected = {1L, 2L, 3L, null};
    assertArrayEquals(
        expected,
        reader.readStrictly(Map.of("Site", Map.of("a", 1, "at", Map.of("B", 2)), "unit price", 3)));
    assertArrayEquals(
        expected,
        reader.readStrictly(Map.of("site.a", 1, "SITE.at.b", 2, "`unit price`", 3, "id", 9)));
  }

  @Test
  void aKeyIsNotTakenForItsTwin() {
    assertArrayEquals(new Object[] {null, 5L, null}, reader("t", "T").read(Map.of("T", 5)));
  }

  @Test
  void aRowWithNoneOfTheColumnsIsRefused() {
    assertRefused(
        () -> reader("a", "b").read(Map.of("x1", 1, "x2", 1)), "'x1'", "'x2'", "'a', 'b'");
    for (Map<String, ?> missing :
        List.of(Map.<String, Object>of(), Map.of("id", 1), Collections.singletonMap("a", null))) {
      assertArrayEquals(new Object[3], reader("a", "b").read(missing));
    }
  }

  @Test
  void theStrictFormNamesUnknownAndAbsentKeys() {
    assertRefused(
        () -> reader("a", "carat").readStrictly(Map.of("a", 1, "caret", 1)),
        "lacks 'carat'",
        "unknown 'caret'");
    assertRefused(
        () -> reader("site.a").readStrictly(Map.of("site", Map.of("a", 1, "z", 1))),
        "unknown 'site.z'");
    assertArrayEquals(
        new Object[2], reader("site.a").readStrictly(Collections.singletonMap("site", null)));
  }

  @Test
  void aVectorIsTakenInEveryForm() {
    RowReader reader =
        new RowReader(List.of(column("v", ColumnType.Kind.VECTOR, 4)), new int[] {0});
    for (Object form :
        List.of(
            new float[] {0, 2, 0, 0.5f},
            List.of("0", "2", "0", "0.5"),
            "[0, 2, 0, 0.5]",
            Map.of(3, 0.5, 1, 2),
            "2:2 4:0.5",
            Map.of("type", 0, "size", 4, "indices", List.of(1, 3), "values", "[2,0.5]"),
            Map.of("type", 1, "values", List.of(0, 2, 0, 0.5)),
            "(4,[1,3],[2.0,0.5])")) {
      assertArrayEquals(
          new double[] {0, 2, 0, 0.5}, ((InputRow) reader.read(Map.of("v", form))[0]).dense());
      assertArrayEquals(new double[] {0, 2, 0, 0.5}, RowReader.vector(form, 4).dense());
    }
    for (Object wrong :
        List.of(new double[3], Map.of(4, 1), "0:1", "2:1 2:3", List.of("a", "b", "c", "d"), 7)) {
      assertRefused(() -> reader.read(Map.of("v", wrong)), "'v'", "size 4");
    }
  }
}
