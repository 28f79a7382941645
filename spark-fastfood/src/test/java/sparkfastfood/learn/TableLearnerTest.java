package sparkfastfood.learn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.learn.TableSettings.Structure.ADDITIVE;
import static sparkfastfood.learn.TableSettings.Structure.FULL;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.Loss;
import sparkfastfood.model.TableFunction;
import sparkfastfood.model.TableModel;

/** Whole fits of small tables, with no Spark. */
class TableLearnerTest {
  private static Loss family(BiFunction<Random, Double, Double> label) {
    return new TableFixture(
            3000,
            1,
            false,
            random -> {
              double x = random.nextDouble();
              return new Object[] {x, label.apply(random, x)};
            })
        .fit(ADDITIVE)
        .function()
        .response()
        .task()
        .loss();
  }

  private static boolean notes(TableModel model, String part) {
    return model.fitSummary().notes().stream().anyMatch(note -> note.toString().contains(part));
  }

  @Test
  void theFamilyFollowsHowTheVarianceGrowsWithTheMean() {
    Well19937c source = new Well19937c(1);
    assertEquals(Loss.SQUARED, family((random, x) -> x + random.nextGaussian()));
    assertEquals(
        Loss.POISSON,
        family(
            (random, x) ->
                (double) new PoissonDistribution(source, Math.exp(4 * x), 1e-12, 10_000).sample()));
    assertEquals(Loss.GAMMA, family((random, x) -> Math.exp(4 * x + 0.3 * random.nextGaussian())));
  }

  @Test
  void aLogLinkRefusesNegativeLabels() {
    TableFixture table =
        new TableFixture(
            50, 1, false, random -> new Object[] {random.nextDouble(), random.nextGaussian()});
    String message =
        assertThrows(
                IllegalArgumentException.class,
                () ->
                    Families.require(
                        Loss.POISSON, table.parser.label(), table.whole.trainingSet().totals()))
            .getMessage();
    assertTrue(message.contains("Set family to gaussian"), message);
  }

  @Test
  void intervalsCoverAndWidenWithTheNoise() {
    Function<Random, Object[]> law =
        random -> {
          double x = random.nextDouble();
          return new Object[] {x, 3 * x + (0.2 + x) * random.nextGaussian()};
        };
    TableFixture table = new TableFixture(4000, 1, false, law);
    TableFunction function = table.fit(ADDITIVE).function();
    long covered =
        new TableFixture(4000, 2, false, law)
            .raw.stream()
                .filter(
                    row -> {
                      TableFunction.Estimate estimate =
                          function.estimate(table.parse(row.fields()), 0.9);
                      return estimate.lower() <= (Double) row.label()
                          && (Double) row.label() <= estimate.upper();
                    })
                .count();
    // The calibration rows and the test rows each add a standard error of 0.005.
    assertEquals(0.9, covered / 4000.0, 0.025);
    for (double x : new double[] {0.2, 0.8}) {
      TableFunction.Estimate estimate = function.estimate(table.parse(x), 0.9);
      double width = 2 * 1.645 * (0.2 + x);
      assertEquals(width, estimate.upper() - estimate.lower(), 0.2 * width);
    }
  }

  @Test
  void theKernelLearnsAProductThatTheAdditiveModelCannot() {
    Function<Random, Object[]> law =
        random -> {
          double a = 2 * random.nextDouble() - 1;
          double b = 2 * random.nextDouble() - 1;
          return new Object[] {a, b, 3 * a * b + 0.1 * random.nextGaussian()};
        };
    TableFixture table = new TableFixture(1000, 1, false, law);
    TableFixture test = new TableFixture(1000, 2, false, law);
    TableModel additive = table.fit(ADDITIVE);
    assertEquals(1, table.rmse(additive, test), 0.1);
    assertTrue(notes(additive, "no better than a linear"));
    assertTrue(table.rmse(table.fit(FULL), test) < 0.2);
  }

  /** The columns are noisy copies of two numbers, whose product no sum of curves can show. */
  @Test
  @Tag("statistical")
  void fewRowsOfVeryManyColumnsGetTheExactKernel() {
    Function<Random, Object[]> law =
        random -> {
          double[] hidden = random.doubles(2, -1, 1).toArray();
          Object[] row = new Object[801];
          Arrays.setAll(row, c -> hidden[c % 2] + random.nextGaussian());
          row[800] = 3 * hidden[0] * hidden[1];
          return row;
        };
    TableFixture table = new TableFixture(300, 1, false, law);
    TableModel model = table.fit(FULL);
    assertTrue(model.function().stacked().residualKernel().machine().map().hasLandmarks());
    // The label's deviation is 1.
    assertTrue(table.rmse(model, new TableFixture(300, 2, false, law)) < 0.5);
  }

  @Test
  void aDatedTableGetsAModelForItsPeriodAndATrendBeyondIt() {
    LocalDate first = LocalDate.of(2020, 1, 1);
    TableFixture table =
        new TableFixture(
            2000,
            1,
            false,
            random -> {
              int day = random.nextInt(400);
              day += day < 200 ? 0 : 100;
              return new Object[] {
                first.plusDays(day).toString(),
                first.minusDays(9000 + random.nextInt(900)).toString(),
                0.01 * day - 2 + 0.1 * random.nextGaussian()
              };
            });
    TableModel model = table.fit(ADDITIVE);
    TableFunction.Known known = model.function().known();
    assertEquals(0, known.time());
    assertArrayEquals(
        IntStream.of(0, 199, 300, 499)
            .mapToDouble(day -> 86_400.0 * (double) first.plusDays(day).toEpochDay())
            .toArray(),
        known.periods(),
        86_400);
    for (int day : new int[] {100, 600}) {
      assertEquals(
          0.01 * day - 2,
          model.function().predict(table.parse(first.plusDays(day).toString(), "1994-06-01"))[0],
          0.15);
    }
    assertEquals(
        List.of("later rows", "rows like the training rows"),
        model.fitSummary().validations().stream().map(FitSummary.HeldOutScores::use).toList());
  }

  @Test
  void aNumberThatWasNeverMissingIsImputedFromItsTwin() {
    TableFixture table =
        new TableFixture(
            1000,
            1,
            false,
            random -> {
              double x = random.nextDouble();
              return new Object[] {
                x, 2 * x + 0.01 * random.nextGaussian(), 5 * x + 0.1 * random.nextGaussian()
              };
            });
    assertEquals(4.5, table.fit(ADDITIVE).function().predict(table.parse(null, 1.8))[0], 0.1);
  }

  @Test
  void aLeakingColumnIsNamedAndAnHonestOneIsNot() {
    TableModel model =
        new TableFixture(
                600,
                1,
                true,
                random -> {
                  boolean yes = random.nextBoolean();
                  return new Object[] {
                    random.nextGaussian() + (yes ? 1 : 0),
                    yes ? "refunded" : "kept",
                    yes ? "yes" : "no"
                  };
                })
            .fit(ADDITIVE);
    assertTrue(notes(model, "'c1' alone all but gives"));
    assertFalse(notes(model, "'c0' alone"));
  }

  @Test
  void aCustomersKeyAndAClassThatIsNeverPredictedAreNoted() {
    TableModel model =
        new TableFixture(
                2000,
                1,
                true,
                random -> {
                  int customer = random.nextInt(100);
                  return new Object[] {
                    TableFixture.name(customer),
                    Math.sin(customer),
                    random.nextDouble(),
                    random.nextInt(20) == 0 ? "fraud" : "fine"
                  };
                })
            .fit(ADDITIVE);
    assertTrue(notes(model, "'c0' repeats like a customer's key"));
    assertTrue(notes(model, "'fraud' is never predicted"));
  }

  @Test
  void theWordsThatMatterAreNamed() {
    TableModel model =
        new TableFixture(
                1000,
                1,
                false,
                random -> {
                  boolean good = random.nextBoolean();
                  String filler =
                      random
                          .ints(9, 0, 300)
                          .mapToObj(TableFixture::name)
                          .collect(Collectors.joining(" "));
                  return new Object[] {
                    filler + (good ? " superb" : " awful"),
                    (good ? 1 : -1) + 0.3 * random.nextGaussian()
                  };
                })
            .fit(ADDITIVE);
    List<FitSummary.TokenEffect> tokens = model.fitSummary().tokens();
    assertEquals("superb", tokens.get(0).token());
    assertEquals("awful", tokens.get(tokens.size() - 1).token());
  }
}
