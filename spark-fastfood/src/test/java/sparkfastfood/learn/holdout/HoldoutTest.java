package sparkfastfood.learn.holdout;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Origin;

class HoldoutTest {
  /** Rows of 200 groups over 1,000 days, of which one in ten is marked if that is asked for. */
  private static List<Origin> origins(boolean marks) {
    Random random = new Random(1);
    return Stream.generate(
            () ->
                new Origin(
                    random.nextLong() >>> 1,
                    random.nextInt(200),
                    random.nextInt(1000),
                    marks && random.nextInt(10) == 0))
        .limit(7000)
        .toList();
  }

  private static List<Split> splits(Holdout.Use use, boolean grouped, List<Origin> rows) {
    Splits splits = new Splits(Holdout.of(use, grouped, rows), rows);
    List<Split> all = new ArrayList<>(splits.inner());
    all.add(splits.draw(900, new Random(2)));
    all.add(splits.main());
    return all;
  }

  @Test
  void everySplitIsDisjointAndInnerOnesLeaveTheValidationRowsAlone() {
    for (Holdout.Use use : Holdout.Use.values()) {
      List<Split> splits = splits(use, false, origins(use == Holdout.Use.MARKED));
      Split main = splits.get(splits.size() - 1);
      Set<Integer> validation = IntStream.of(main.validation()).boxed().collect(Collectors.toSet());
      assertEquals(use == Holdout.Use.MARKED ? 700 : 1000, validation.size(), 80);
      for (Split split : splits) {
        assertTrue(split.isUsable());
        assertEquals(split.both().length, IntStream.of(split.both()).distinct().count());
        assertTrue(
            IntStream.of(
                    split.equals(main) || use == Holdout.Use.MARKED ? split.fitted() : split.both())
                .noneMatch(validation::contains),
            use.name());
      }
    }
  }

  @Test
  void laterRowsComeAfterEveryTrainingRow() {
    List<Origin> rows = origins(false);
    for (boolean grouped : new boolean[] {false, true}) {
      for (Split split : splits(Holdout.Use.LATER, grouped, rows)) {
        assertTrue(
            Split.pick(rows, split.fitted()).stream().mapToDouble(Origin::time).max().orElseThrow()
                < Split.pick(rows, split.validation()).stream()
                    .mapToDouble(Origin::time)
                    .min()
                    .orElseThrow());
      }
    }
  }

  @Test
  void noGroupIsOnBothSides() {
    List<Origin> rows = origins(false);
    for (Holdout.Use use : List.of(Holdout.Use.GROUPS, Holdout.Use.LATER)) {
      for (Split split : splits(use, true, rows)) {
        Set<Long> trained =
            Split.pick(rows, split.fitted()).stream()
                .map(Origin::group)
                .collect(Collectors.toSet());
        assertTrue(
            Split.pick(rows, split.validation()).stream()
                .noneMatch(row -> trained.contains(row.group())));
      }
    }
  }

  private static double alarmRate(double challengerScale) {
    Random random = new Random(3);
    int alarms = 0;
    for (int trial = 0; trial < 2000; trial++) {
      double[] incumbent =
          DoubleStream.generate(() -> Math.pow(random.nextGaussian(), 2)).limit(200).toArray();
      double[] challenger =
          DoubleStream.generate(() -> Math.pow(challengerScale * random.nextGaussian(), 2))
              .limit(200)
              .toArray();
      alarms += PairedTest.isSignificant(incumbent, challenger) ? 1 : 0;
    }
    return alarms / 2000.0;
  }

  @Test
  void thePairedTestSeldomSeesAGainThatIsNotThere() {
    // Either of two tests at 5% may pass, so the rate lies from 5% to 10%. Its standard error is
    // 0.6%.
    double rate = alarmRate(1);
    assertTrue(rate > 0.035 && rate < 0.10, "false alarms " + rate);
    assertTrue(alarmRate(0.7) > 0.99);
  }

  @Test
  void aStageIsShrunkToTheShareThatFitsOrDropped() {
    Random random = new Random(4);
    double[] labels = DoubleStream.generate(random::nextGaussian).limit(2000).toArray();
    double[] weights = DoubleStream.generate(() -> 1).limit(labels.length).toArray();
    ValidationScores zero =
        new ValidationScores(
            new Task(Loss.SQUARED, new int[0], 0, 1, true),
            labels,
            weights,
            Collections.nCopies(labels.length, new double[1]));
    for (double[] scaleAndShare : new double[][] {{1, 1}, {2.5, 0.4}, {-1, 0}}) {
      assertEquals(
          scaleAndShare[1],
          zero.stageWeight(
              Arrays.stream(labels).mapToObj(y -> new double[] {scaleAndShare[0] * y}).toList()),
          1e-9);
    }
  }
}
