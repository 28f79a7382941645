package sparkfastfood.learn;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.apache.commons.math3.stat.descriptive.moment.Skewness;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import sparkfastfood.learn.additive.AdditiveTrainer;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Response;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.table.Label;
import sparkfastfood.table.text.Texts;

/**
 * Chooses how a label's mean and variance are modelled, and what its predictions are kept within.
 */
final class Families {
  /** A log link is not tried on a label whose skewness is below this. */
  private static final double LEAST_SKEW = 0.5;

  /** An end of the labels' range is a bound if this share of them lies exactly on it. */
  private static final double CROWDED = 0.02;

  private static final int BINS = 8;
  private static final double TOP_SHARE = 5e-4;

  private Families() {}

  static Task task(Label label, Loss loss, List<TableInstance> sample) {
    if (label.holdsClasses()) {
      return new Task(
          Loss.LOGISTIC, IntStream.range(0, label.classes().size()).toArray(), 0, 1, true);
    }
    double[] labels = sample.stream().mapToDouble(TableInstance::label).toArray();
    double[] weights = sample.stream().mapToDouble(TableInstance::weight).toArray();
    double mean = new Mean().evaluate(labels, weights);
    double deviation =
        Math.sqrt(
            new Mean()
                .evaluate(
                    Arrays.stream(labels).map(y -> (y - mean) * (y - mean)).toArray(), weights));
    double scale = loss.hasLogLink() ? mean : deviation;
    return new Task(loss, new int[0], loss.hasLogLink() ? 0 : mean, scale > 0 ? scale : 1, true);
  }

  static void require(Loss family, Label label, LabelTotals totals) {
    if (family.hasLogLink()
        && (totals.least() < 0 || (family == Loss.GAMMA && totals.least() == 0))) {
      throw new ParamException(
          "The label %s holds %s, but family %s takes only numbers %s. Set family to %s, or drop such rows."
              .formatted(
                  Texts.quote(label.columnType().name()),
                  Texts.of(totals.least()),
                  family,
                  family == Loss.GAMMA ? "above 0" : "of 0 or more",
                  totals.least() < 0 ? "gaussian" : "tweedie"),
          "family");
    }
  }

  /**
   * Starts the additive fit under each family that the label allows, and returns that of the
   * better.
   *
   * @param start gives a fit that has been roughly tuned
   */
  static AdditiveTrainer choose(TrainingSet trainingSet, Function<Loss, AdditiveTrainer> start) {

    double[] labels = trainingSet.sample().stream().mapToDouble(TableInstance::label).toArray();
    // A label that crowds its top, as 0 or 1 does, has no tail for an exponential to follow.
    if (trainingSet.totals().least() < 0
        || crowds(trainingSet.sample(), trainingSet.totals().most())
        || !(new Skewness().evaluate(labels) > LEAST_SKEW)) {
      return start.apply(Loss.SQUARED);
    }
    List<AdditiveTrainer> both =
        Cores.map(2, i -> start.apply(i == 0 ? Loss.SQUARED : Loss.TWEEDIE));
    AdditiveTrainer plain = both.get(0);
    AdditiveTrainer logged = both.get(1);
    double[] means = means(logged);
    // In a tie the log link has the truer intervals.
    if (PairedTest.isSignificant(
        yardstick(logged, means, logged.task().labelScale()),
        yardstick(plain, means(plain), logged.task().labelScale()))) {
      return plain;
    }
    double power = variancePower(logged.tuned(), means);
    return logged.under(
        power < 1.25
            ? Loss.POISSON
            : !(power > 1.75)
                ? Loss.TWEEDIE
                : trainingSet.totals().least() > 0 ? Loss.GAMMA : Loss.STEEP_TWEEDIE);
  }

  private static boolean crowds(List<TableInstance> sample, double end) {
    return sample.stream().filter(row -> row.label() == end).count()
        >= Math.max(5, CROWDED * sample.size());
  }

  private static double[] means(AdditiveTrainer fit) {
    double largest = knee(fit.task(), fit.tuned());
    return Arrays.stream(fit.heldOutScores())
        .map(new Response(fit.task(), 0, Double.POSITIVE_INFINITY, largest)::mean)
        .toArray();
  }

  /**
   * The Poisson deviance of labels raised by a little. Like the squared error it is least at the
   * true mean, but a few huge labels do not decide it, and a prediction of 0 costs a finite amount.
   */
  private static double[] yardstick(AdditiveTrainer fit, double[] means, double typical) {
    return IntStream.range(0, means.length)
        .filter(r -> !Double.isNaN(means[r]))
        .mapToDouble(
            r -> {
              TableInstance row = fit.tuned().get(r);
              return row.weight()
                  * Loss.POISSON.differentiate(
                      new double[] {Math.log(means[r] / typical + 0.25)},
                      new double[] {row.label() / typical + 0.25});
            })
        .toArray();
  }

  /**
   * Estimates p in variance ∝ mean^p, by regressing log variance on log mean over bins of the mean.
   */
  private static double variancePower(List<TableInstance> rows, double[] means) {
    List<Integer> order =
        IntStream.range(0, means.length)
            .filter(r -> means[r] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(r -> means[r]))
            .toList();
    SimpleRegression line = new SimpleRegression();
    for (int bin = 0; bin < BINS && order.size() >= BINS; bin++) {
      List<Integer> own = order.subList(order.size() * bin / BINS, order.size() * (bin + 1) / BINS);
      line.addData(
          Math.log(own.stream().mapToDouble(r -> means[r]).average().orElseThrow()),
          Math.log(
              own.stream()
                  .mapToDouble(
                      r -> rows.get(r).weight() * Math.pow(rows.get(r).label() - means[r], 2))
                  .average()
                  .orElseThrow()));
    }
    return line.getSlope();
  }

  /**
   * A label that is never negative gets no negative prediction, and one that crowds an end none
   * beyond it.
   */
  static Response response(Task task, TrainingSet trainingSet, boolean rates) {
    LabelTotals totals = trainingSet.totals();
    List<TableInstance> sample = trainingSet.sample();
    DoublePredicate crowded = end -> !rates && crowds(sample, end);
    return task.classes().length > 0
        ? Response.unbounded(task)
        : new Response(
            task,
            crowded.test(totals.least())
                ? totals.least()
                : totals.least() >= 0 ? 0 : Double.NEGATIVE_INFINITY,
            crowded.test(totals.most()) ? totals.most() : Double.POSITIVE_INFINITY,
            task.loss().hasLogLink() ? knee(task, sample) : Double.POSITIVE_INFINITY);
  }

  /**
   * With a log link, predictions above the labels' 99.95th percentile are damped, so that one odd
   * row cannot give a huge value. Returns that percentile.
   */
  private static double knee(Task task, List<TableInstance> sample) {
    double[] labels = sample.stream().mapToDouble(TableInstance::label).sorted().toArray();
    return Math.max(
        task.labelScale(), labels[labels.length - 1 - (int) (TOP_SHARE * labels.length)]);
  }
}
