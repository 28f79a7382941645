package sparkfastfood.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.table.Samples.encode;
import static sparkfastfood.table.Samples.encoder;
import static sparkfastfood.table.Samples.generate;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.ColumnEncoder.Familiarity;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;
import sparkfastfood.table.text.TypedValues;

/** The encoders against their formulas. */
class FeatureEncoderTest {
  private static Familiarity familiarity(FeatureEncoder encoder, Object value) {
    return encoder.familiarity(
        Samples.parse(encoder.columnTypes().get(0), value), 0, TypedValues.of(value));
  }

  @Test
  void aNumberIsScaledByItsQuartilesAndClipped() {
    FeatureEncoder encoder = encoder(generate(102, i -> i == 101 ? "NA" : "" + i), r -> null);
    double z = (90 - 50) / 50.0;
    assertEquals(z / Math.sqrt(1 + z * z / 9), encode(encoder, 90)[0], 1e-12);
    // The pieces are all full at the maximum, and together have the length 1/2.
    assertEquals(
        0.25,
        Arrays.stream(encode(encoder, 100), 1, encoder.width() - 1).map(x -> x * x).sum(),
        1e-12);
    assertArrayEquals(encode(encoder, 1e6), encode(encoder, 1e300));
    double[] median = encode(encoder, 50);
    median[encoder.width() - 1] = ColumnEncoder.FLAG;
    assertArrayEquals(median, encode(encoder, null));
    assertArrayEquals(new double[] {0.9}, encode(encoder.with(true, Spelling.UNSAID), 90), 1e-12);
    assertEquals(
        List.of(Familiarity.FAMILIAR, Familiarity.FAR, Familiarity.MISSING, Familiarity.UNREADABLE),
        Stream.of(7, 500, "", "seven").map(value -> familiarity(encoder, value)).toList());
    assertEquals("x", encoder.layout().columnOf(encoder.width() - 1));
  }

  @Test
  void aDateHasItsHourWeekdayAndSeason() {
    FeatureEncoder encoder =
        encoder(
            generate(400, i -> LocalDateTime.of(2023, 1, 1, 0, 0).plusHours(25L * i)), r -> null);
    double[] features = encode(encoder, "2023-06-05 06:00");
    List<String> names = encoder.valueNames();
    assertArrayEquals(
        new double[] {0, 0.5, 0.5, 0},
        Stream.of("x:hour1", "x:hour2", "x:Monday", "x:Friday")
            .mapToDouble(name -> features[names.indexOf(name)])
            .toArray(),
        1e-9);
    assertTrue(encoder.description(0).endsWith("hour, weekday, season"), encoder.description(0));
  }

  @Test
  void aNewCategoryGetsTheMeanOfTheOneHotRows() {
    FeatureEncoder encoder = encoder(generate(40, i -> i % 4 == 0 ? "red" : "blue"), r -> null);
    assertEquals(List.of("x=blue", "x=red"), encoder.valueNames());
    assertArrayEquals(new double[] {0, 0.7}, encode(encoder, " RED "));
    assertArrayEquals(new double[] {0.7 * 0.75, 0.7 * 0.25}, encode(encoder, "green"), 1e-12);
    assertEquals(Familiarity.NEW, familiarity(encoder, "green"));
    assertTrue(encoder(generate(40, i -> "C" + i), r -> null).isIdentifier(0));
  }

  @Test
  void anEarlierModelKnowsATimestampByTheTextThatItLearned() {
    Instant noon = Instant.parse("2024-03-09T12:00:00Z");
    ColumnType plain =
        ColumnType.blank("x", Spelling.UNSAID, ZoneOffset.UTC).as(ColumnType.Kind.CATEGORY, "");
    for (String learned : List.of("2024-03-09 12:00:00.0", "2024-03-09T12:00:00Z")) {
      long key = Texts.hash(Texts.identity(learned));
      ColumnStats.Categories categories =
          new ColumnStats.Categories(
              new long[] {key},
              List.of(learned),
              new double[] {1},
              1,
              1,
              1,
              "",
              ColumnStats.Others.NONE);
      ColumnStats loaded =
          new ColumnStats(
              plain, "", ColumnStats.Standing.PLAIN, 0, 1, false, null, categories, null);
      assertEquals(key, loaded.columnType().category(noon), learned);
    }
  }

  @Test
  void manyCategoriesAreTargetEncodedOnlyIfTheLabelDependsOnThem() {
    Random random = new Random(1);
    List<Object> shops = generate(3000, i -> "shop" + i % 150);
    FeatureEncoder encoder = encoder(shops, r -> r % 2 + 0.1 * random.nextGaussian());
    int last = encoder.valueNames().indexOf("x:effect1");
    for (int shop = 0; shop < 150; shop++) {
      assertEquals(shop % 2 == 0 ? -1 : 1, Math.signum(encode(encoder, "shop" + shop)[last]));
    }
    assertEquals(0, encode(encoder, "new shop")[last]);
    // The test of the variance is at three standard errors: about 3 seeds in 1,000 would fail.
    assertFalse(encoder(shops, r -> random.nextGaussian()).valueNames().contains("x:effect1"));
    assertTrue(encoder(shops, r -> r % 2 == 0 ? "yes" : "no").valueNames().contains("x:effect1"));
  }

  @Test
  void aShortVectorIsEncodedLikeItsColumns() {
    double[] alone = encode(encoder(generate(50, i -> i * 1.5), r -> null), 9.0);
    FeatureEncoder encoder = encoder(generate(50, i -> new double[] {i * 1.5, i * 1.5}), r -> null);
    assertArrayEquals(
        DoubleStream.concat(Arrays.stream(alone), Arrays.stream(alone)).toArray(),
        encode(encoder, new double[] {9, 9}));
    assertEquals(Familiarity.FAR, familiarity(encoder, new double[] {9, 900}));
  }

  @Test
  void aSparseVectorPassesThroughAndIsTalliedByItsNonzeros() {
    int width = 1 << 20;
    List<Object> rows =
        generate(
            100,
            i -> new InputRow(width, new int[] {3, 1024 * (i + 1)}, new double[] {i % 5 - 1, 1}));
    FeatureEncoder encoder = encoder(rows, r -> null);
    InputRow given = new InputRow(width, new int[] {3, 7}, new double[] {2, 1});
    assertArrayEquals(given.dense(), encode(encoder, given));
    // Element 3 ran from -1 to 3, and element 7 never occurred.
    assertArrayEquals(
        new double[] {0, 0, 0, 0.5, 0, 0, 0, 0},
        Arrays.copyOf(encode(encoder.with(true, Spelling.UNSAID), given), 8));
    assertTrue(encoder.isWideAndSparse());
    Tally tally =
        TablePlan.withoutTargetEncoding(encoder.columnTypes())
            .tally(rows.stream().map(row -> Samples.row(null, row)).iterator(), false)
            .next();
    assertTrue(tally.pack().length < 32 * 101, "101 elements occur");
  }
}
