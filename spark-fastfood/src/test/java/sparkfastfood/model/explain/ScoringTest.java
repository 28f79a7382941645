package sparkfastfood.model.explain;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import sparkfastfood.model.FitSummary;
import sparkfastfood.table.Label;

/** The expected numbers are from sklearn.metrics, on the same rows and weights. */
class ScoringTest {
  private static Map<String, Double> scores(Scoring scoring) {
    return scoring.scores(true).stream()
        .collect(Collectors.toMap(FitSummary.Score::name, FitSummary.Score::value));
  }

  @Test
  void aRegressionScoredInParts() {
    double[][] rows = {{3, 1, 2.5}, {-0.5, 2, 0}, {2, 0.5, 2}, {7, 1, 8}, {4.5, 3, 3}};
    List<Scoring> parts = List.of(new Scoring(new double[0], 0), new Scoring(new double[0], 0));
    for (int r = 0; r < rows.length; r++) {
      parts.get(r % 2).add(rows[r][0], rows[r][1], new double[] {rows[r][2]});
    }
    Scoring whole = new Scoring(new double[0], 0).merge(parts.get(0)).merge(parts.get(1));
    assertEquals(1.0645812948447542, scores(whole).get("rmse"), 1e-12);
    assertEquals(0.9333333333333333, scores(whole).get("mae"), 1e-12);
    assertEquals(0.8214910745537277, scores(whole).get("r2"), 1e-12);
    assertEquals(5, whole.rows());
    assertEquals(5, whole.points().size());
  }

  @Test
  void twoClassesWithTiesAndWeights() {
    int[] labels = {1, 0, 1, 1, 0, 0, 1, 0, 0, 1};
    double[] chances = {0.9, 0.8, 0.8, 0.6, 0.55, 0.4, 0.35, 0.2, 0.2, 0.05};
    double[] weights = {1, 2, 1, 1, 3, 1, 2, 1, 1, 0.5};
    Scoring scoring = new Scoring(new double[] {0.5, 0.5}, 1);
    for (int r = 0; r < labels.length; r++) {
      scoring.add(labels[r], weights[r], new double[] {1 - chances[r], chances[r]});
    }
    assertEquals(0.4444444444444444, scores(scoring).get("accuracy"), 1e-12);
    assertEquals(0.5681818181818181, scores(scoring).get("auc"), 1e-12);
    assertEquals(0.8154334604761707, scores(scoring).get("logLoss"), 1e-12);
    // auc(recall, precision): trapezoids, as in MLlib's areaUnderPR.
    assertEquals(0.5974335428880884, scores(scoring).get("averagePrecision"), 1e-12);
    assertArrayEquals(
        new double[] {0.35, 0.6060606060606061}, scoring.ranking().bestThreshold(), 1e-12);
    List<double[]> calibration = scoring.ranking().calibration();
    assertArrayEquals(new double[] {0.8, 1.0 / 3}, calibration.get(calibration.size() - 2), 1e-12);
  }

  @Test
  void threeClassesAndOneThatTrainingNeverSaw() {
    int[] labels = {0, 1, 2, 2, 1, 0};
    double[][] chances = {
      {.7, .2, .1}, {.3, .3, .4}, {.1, .2, .7}, {.5, .1, .4}, {.2, .6, .2}, {.25, .45, .3}
    };
    Scoring scoring = new Scoring(new double[] {0.4, 0.3, 0.3}, 0);
    for (int r = 0; r < labels.length; r++) {
      scoring.add(labels[r], 1, chances[r]);
    }
    assertEquals(0.8541666666666666, scores(scoring).get("auc"), 1e-12);
    assertArrayEquals(new double[] {0, 1, 1}, scoring.points().get(1));

    scoring.add(Label.UNKNOWN, 1, chances[0]);
    assertEquals(3.0 / 7, scores(scoring).get("accuracy"), 1e-12);
    assertEquals(0.7884555681605728, scores(scoring).get("logLoss"), 1e-12);
  }
}
