package sparkfastfood.learn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.learn.TableSettings.Structure.ADDITIVE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkfastfood.learn.additive.KeyCounter;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.saved.Export;
import sparkfastfood.numeric.SplitMix64;

/** Tables that are larger than their sample, with every pass run in this JVM. */
class LargeTableTest {
  /** A fixed normal deviate for each combination of numbers. */
  private static double effect(int... keys) {
    return new Random(SplitMix64.hash(Arrays.hashCode(keys), keys.length)).nextGaussian();
  }

  @Test
  void aCrossOfThreeThatTheSampleCannotShowIsLearnedFromAllTheRows(@TempDir Path folder)
      throws IOException {
    Function<Random, Object[]> law =
        random -> {
          int a = random.nextInt(12);
          int b = random.nextInt(12);
          int c = random.nextInt(12);
          return new Object[] {
            TableFixture.name(a),
            TableFixture.name(b),
            TableFixture.name(c),
            effect(a, b) + effect(a, b, c) + 0.5 * random.nextGaussian()
          };
        };
    TableFixture table = new TableFixture(25_000, 1, false, law);
    TableModel model = table.fit(ADDITIVE, table.sampled(1000));
    double rmse = table.rmse(model, new TableFixture(4000, 2, false, law));
    // With 14 rows to a key the least error is 0.5 √(1 + 1/14) = 0.52. Without the cross it is 1.1.
    assertEquals(0.52, rmse, 0.03);
    FitSummary.HeldOutScores reported = model.fitSummary().validations().get(0);
    assertEquals(1250, (double) reported.rows(), 150);
    assertEquals(rmse, reported.scores().get(0).value(), 0.04);
    StackedModel stacked = model.function().stacked();
    assertEquals((double) reported.rows(), stacked.intervals().errors().length, 400);
    assertEquals(
        8 * stacked.additive().design().terms().size(), stacked.choices().logPenalties().length);

    Path file = folder.resolve("model");
    try (OutputStream out = Files.newOutputStream(file)) {
      new Export(model, new Export.Options(0.9, Double.NaN)).writeTo(out);
    }
    TableModel loaded = (TableModel) Export.read(file).model();
    assertEquals(table.rmse(model, table), table.rmse(loaded, table));
    assertArrayEquals(
        stacked.choices().logPenalties(), loaded.function().stacked().choices().logPenalties());
  }

  private static Function<Random, Object[]> weeklySales(int firstWeek, int weeks) {
    return random -> {
      int week = firstWeek + random.nextInt(weeks);
      int shop = random.nextInt(6);
      int product = random.nextInt(6);
      double season = 2 * Math.cos(2 * Math.PI * week / 52.18 + 2 * effect(shop, product, 0));
      return new Object[] {
        LocalDate.of(2021, 1, 4).plusWeeks(week).toString(),
        TableFixture.name(shop),
        TableFixture.name(product),
        2 * effect(shop, product) + season + 0.5 * random.nextGaussian()
      };
    };
  }

  @Test
  void aForecastOfManySeriesRestsOnSeasonsAndNotOnStretchesOfThePast() {
    TableFixture table = new TableFixture(20_000, 1, false, weeklySales(0, 156));
    TableModel model = table.fit(ADDITIVE, table.sampled(2000));
    assertTrue(
        model.function().stacked().additive().design().terms().stream()
            .flatMap(term -> term.source().factors().stream())
            .noneMatch(factor -> factor.aspect() == Source.Aspect.BUCKET));
    // A weight for each series and month leaves 0.55, one for each quarter 0.79, and none 1.5.
    double rmse = table.rmse(model, new TableFixture(2000, 2, false, weeklySales(156, 13)));
    assertTrue(rmse < 0.65, "RMSE " + rmse);
  }

  @Test
  void noiseEarnsNoCross() {
    TableFixture table =
        new TableFixture(
            25_000,
            3,
            false,
            random -> {
              int a = random.nextInt(30);
              int b = random.nextInt(30);
              return new Object[] {
                TableFixture.name(a),
                TableFixture.name(b),
                TableFixture.name(random.nextInt(30)),
                effect(a) - effect(b) + random.nextGaussian()
              };
            });
    assertTrue(
        table
            .fit(ADDITIVE, table.sampled(3000))
            .function()
            .stacked()
            .additive()
            .design()
            .terms()
            .stream()
            .allMatch(term -> term.source().partner() == null));
  }

  @Test
  void aRareClassGetsMoreValidationRowsAtTheSameTotalWeight() {
    TableFixture table =
        new TableFixture(
            60_000,
            4,
            true,
            random ->
                new Object[] {random.nextDouble(), random.nextInt(25) == 0 ? "rare" : "usual"});
    ValidationPlan plan = ValidationPlan.of(table.sampled(3000), Holdout.Use.ROWS, false);
    int rare = table.parser.label().classes().indexOf("rare");
    List<TableInstance> validation =
        plan.rows().sample().stream()
            .filter(row -> plan.holdout().isValidation(row.origin()))
            .toList();
    // The sample alone would validate on 600 rows. The plan validates on 1 in 40, and 1 in 20 of
    // the rare
    // class.
    assertEquals(1500, validation.size(), 200);
    assertEquals(120, (double) validation.stream().filter(row -> row.label() == rare).count(), 35);
    assertEquals(
        0.04,
        validation.stream()
                .filter(row -> row.label() == rare)
                .mapToDouble(TableInstance::weight)
                .sum()
            / validation.stream().mapToDouble(TableInstance::weight).sum(),
        0.012);

    assertTrue(plan.rows().sample().stream().noneMatch(plan.test()::contains));
    Set<Long> keys = validation.stream().map(row -> row.origin().key()).collect(Collectors.toSet());
    for (TableInstance row : ((LocalTable) plan.rows()).rows()) {
      assertEquals(
          keys.contains(row.origin().key()) || plan.test().contains(row),
          plan.holdout().isHeldOut(row.origin()));
    }
    assertTrue(((LocalTable) plan.withoutTest()).rows().stream().noneMatch(plan.test()::contains));
  }

  @Test
  void theMostFrequentKeysAreKeptWithinTheLimit() {
    TableFixture table =
        new TableFixture(
            5000,
            5,
            false,
            random ->
                new Object[] {
                  TableFixture.name(
                      random.nextBoolean() ? random.nextInt(10) : random.nextInt(2000)),
                  random.nextDouble()
                });
    Source source = new Source(Source.Aspect.CODE, 0);
    Map<Long, Long> expected =
        table.rows().stream()
            .collect(Collectors.groupingBy(row -> source.key(row.fields()), Collectors.counting()));
    Map<Long, Long> kept = new HashMap<>();
    for (KeyCounter.KeyCounts part :
        table.sampled(10).countKeys(new KeyCounter(List.of(source), 4, 200))) {
      IntStream.range(0, part.keys().length)
          .forEach(i -> kept.put(part.keys()[i], part.counts()[i]));
    }
    assertEquals(200, kept.size());
    assertTrue(expected.entrySet().containsAll(kept.entrySet()));
    assertEquals(10, kept.values().stream().filter(count -> count > 100).count());
  }
}
