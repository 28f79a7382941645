package sparkfastfood.ml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sparkfastfood.ml.rows.Inspection;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.explain.Ranking;
import sparkfastfood.model.explain.Scoring;

/**
 * How a model does on rows with labels. The curves are for the positive class against the rest.
 *
 * @param unknown the rows whose class training never saw, which count as wrong
 * @param scores rmse, mae and r2; or accuracy, auc, logLoss and for two classes averagePrecision.
 *     The last is MLlib's areaUnderPR. A score that the rows do not define is NaN
 * @param points with the label as x and the prediction as y: a regression's sample, or the entries
 *     of the confusion matrix
 */
public record Evaluation(
    long rows,
    long unlabelled,
    long unknown,
    String someUnknown,
    Map<String, Double> scores,
    Map<String, Double> linearScores,
    List<Point> points,
    List<Point> roc,
    List<Point> precision,
    List<Point> calibration,
    List<ColumnDrift> drift) {
  private static final int CURVE_POINTS = 1000;

  /** A point of a plot, and the rows behind it. */
  public record Point(double x, double y, double count) {}

  static Evaluation of(
      Inspection.Plan plan, Inspection found, boolean classes, boolean probabilities) {
    Scoring own = found.scorings().get(0);
    Ranking ranking = classes ? own.ranking() : new Ranking();
    boolean ranks = ranking.hasBothKinds();
    return new Evaluation(
        own.rows(),
        found.unlabelled(),
        found.unknown(),
        found.someUnknown(),
        byName(own.scores(probabilities)),
        found.scorings().size() > 1 ? byName(found.scorings().get(1).scores(true)) : Map.of(),
        own.points().stream().map(point -> new Point(point[0], point[1], point[2])).toList(),
        ranks ? thinned(ranking.roc()) : List.of(),
        ranks ? thinned(ranking.precision()) : List.of(),
        ranks && probabilities ? thinned(ranking.calibration()) : List.of(),
        ColumnDrift.of(plan, found));
  }

  /** A copy whose linear scores are the given evaluation's scores. */
  public Evaluation beside(Evaluation linear) {
    return new Evaluation(
        rows,
        unlabelled,
        unknown,
        someUnknown,
        scores,
        linear.scores,
        points,
        roc,
        precision,
        calibration,
        drift);
  }

  static Map<String, Double> byName(List<FitSummary.Score> scores) {
    Map<String, Double> named = new LinkedHashMap<>();
    scores.forEach(score -> named.put(score.name(), score.value()));
    return named;
  }

  private static List<Point> thinned(List<double[]> curve) {
    int step = 1 + curve.size() / CURVE_POINTS;
    return IntStream.range(0, curve.size())
        .filter(i -> i % step == 0 || i == curve.size() - 1)
        .mapToObj(i -> new Point(curve.get(i)[0], curve.get(i)[1], 1))
        .toList();
  }
}
