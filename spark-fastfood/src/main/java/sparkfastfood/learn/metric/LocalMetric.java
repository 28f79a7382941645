package sparkfastfood.learn.metric;

import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.local.LocalModelTuner;
import sparkfastfood.learn.local.Stacking;
import sparkfastfood.numeric.Simd;
import sparkfastfood.numeric.SplitMix64;

/**
 * Searches for the metrics of the local models. A global model's residual often turns on small
 * steps in a few inputs that the global metric has mixed away, so these are learned on batches of
 * neighbours.
 *
 * <p>No one recipe suits all data, and a descent is chaotic. So several run side by side, a {@link
 * LeafTrial} scores each, and the best go on with larger batches while that pays. {@link Stacking}
 * then weighs them.
 *
 * @param residuals of a proxy model under the global metric
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LocalMetric(MetricRows rows, Targets residuals, int[] groups, Splits splits, long seed)
    implements Serializable {
  private static final Logger LOG = LoggerFactory.getLogger(LocalMetric.class);

  /** With fewer rows there are too few neighbourhoods. */
  static final int MIN_ROWS = 3000;

  /** The descents of the first round, unless the search is told to take one more. */
  private static final int RECIPES = 3;

  /** In each further round, this many of the best descents may go on. */
  private static final int GOING_ON = 2;

  private static final int FURTHER_ROUNDS = 2;

  /** The most that a search takes. */
  static final int DESCENTS = RECIPES + FURTHER_ROUNDS * GOING_ON;

  /** The rows of a batch in the first round. A batch gets half as many features. */
  private static final int NEIGHBOURS = 512;

  private static final double RATE = 0.15;

  /** A descent goes on only if its last round removed this share of the loss. */
  private static final double WORTH_GOING_ON = 0.03;

  /** Enough to compare metrics on. */
  private static final int MAX_VALIDATION_ROWS = 8192;

  /** A descent, and then its trial. */
  record Descent(String name, Metric start, int steps, int neighbours)
      implements Workers.Search<LocalMetric, Candidate> {
    @Override
    public Candidate run(LocalMetric search) {
      Random random = search.random(name);
      Metric learned =
          new MetricDescent(search.rows, search.residuals, search.groups, random)
              .descend(
                  start,
                  new MetricDescent.Schedule(steps, neighbours / 2, RATE, true),
                  new Neighbourhoods(search.rows, search.splits, neighbours, random));
      Metric metric = steps == 0 ? start : search.rows.principal(learned, GlobalMetric.MAX_OUTPUTS);
      return new Candidate(
          name,
          learned,
          metric,
          new LeafTrial(search.rows, search.residuals, search.splits, search.main())
              .predict(metric, random));
    }
  }

  /**
   * A metric, and the predictions of its trial.
   *
   * @param descended the metric as its descent left it, from which another can go on
   * @param metric the same on its principal axes
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Candidate(String name, Metric descended, Metric metric, float[] predictions)
      implements Serializable {}

  /**
   * Stacked candidates.
   *
   * @param gains the part of the stack's gain that is due to each candidate
   * @param helps whether the stack lowers the validation loss clearly
   * @param steps those of all the descents
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Ensemble(List<Candidate> candidates, double[] gains, boolean helps, int steps) {}

  /**
   * A search's random numbers follow from its name, so it does not matter where it runs, or beside
   * what.
   */
  private Random random(String name) {
    return new Random(SplitMix64.hash(seed, name.hashCode()));
  }

  private Split main() {
    return splits.main().limited(Integer.MAX_VALUE, MAX_VALIDATION_ROWS);
  }

  /**
   * @param global it becomes the first candidate, as it is
   * @param steps those of each descent
   * @param oneMore whether to run a second descent of scales alone, which vary most with the seed
   */
  Ensemble learn(Metric global, Metric manyAxes, int steps, boolean oneMore, Workers workers) {
    Phase.METRIC.start();
    LOG.info("Learning which inputs matter nearby");
    Metric mixed = global.mixed().times(2);
    Metric scales = new Metric(mixed.scales(), null);
    List<Descent> descents =
        List.of(
                new Descent("global", global, 0, NEIGHBOURS),
                new Descent(
                    "many axes",
                    rows.principal(manyAxes, GlobalMetric.MAX_OUTPUTS).mixed().times(2),
                    steps,
                    NEIGHBOURS),
                new Descent("scales", scales, steps, NEIGHBOURS),
                new Descent("global axes", mixed, steps, NEIGHBOURS),
                new Descent("more scales", scales, steps, NEIGHBOURS))
            .subList(0, 1 + RECIPES + (oneMore ? 1 : 0));
    try (Workers.Session<LocalMetric> session = workers.share(this)) {
      List<Candidate> candidates = new ArrayList<>(session.run(descents));
      int taken = steps * (descents.size() - 1);
      double[] before = new double[candidates.size()];
      Arrays.fill(before, loss(candidates.get(0)));
      for (int round = 0; round < FURTHER_ROUNDS; round++) {
        double[] losses = candidates.stream().mapToDouble(this::loss).toArray();
        int[] going = goingOn(before, losses);
        if (going.length == 0) {
          break;
        }
        List<Candidate> further =
            session.run(
                IntStream.of(going)
                    .mapToObj(candidates::get)
                    .map(own -> new Descent(own.name + "+", own.descended, steps, 2 * NEIGHBOURS))
                    .toList());
        for (int i = 0; i < going.length; i++) {
          if (loss(further.get(i)) < losses[going[i]]) {
            candidates.set(going[i], further.get(i));
          }
        }
        taken += steps * going.length;
        before = losses;
      }
      return stack(candidates, taken);
    }
  }

  /** The positions of the best few losses, among those that the last round clearly lowered. */
  static int[] goingOn(double[] before, double[] losses) {
    return IntStream.range(0, losses.length)
        .boxed()
        .sorted(Comparator.comparingDouble(m -> losses[m]))
        .limit(GOING_ON)
        .filter(m -> losses[m] < (1 - WORTH_GOING_ON) * before[m])
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private Ensemble stack(List<Candidate> candidates, int steps) {
    Targets validation = residuals.select(main().validation());
    List<float[]> predictions = candidates.stream().map(Candidate::predictions).toList();
    FloatBuffer target = FloatBuffer.allocate(predictions.get(0).length);
    Stream.of(validation.values()).forEach(target::put);
    double[] weights = Stacking.weights(predictions, target.array());
    // A weight alone would mislead: that of a timid candidate is large.
    double[] gains = new double[weights.length];
    for (int m = 0; m < gains.length; m++) {
      gains[m] =
          Math.max(
              0,
              weights[m]
                  * Simd.floats().dot(predictions.get(m), 0, target.array(), target.capacity()));
      LOG.debug(
          "Local metric '{}' removes {} of the residual, in the stack",
          candidates.get(m).name,
          gains[m] / PairedTest.total(validation.losses()));
    }
    return new Ensemble(
        candidates, gains, helps(validation.losses(), losses(predictions, weights)), steps);
  }

  /** On many rows, a gain can be beyond chance and still not repay the metrics' wider rows. */
  static boolean helps(double[] lossesBefore, double[] lossesAfter) {
    return PairedTest.isSignificant(lossesBefore, lossesAfter)
        && PairedTest.total(lossesAfter) < LocalModelTuner.FUTILE * PairedTest.total(lossesBefore);
  }

  /** The mean validation loss, with one candidate's local models. */
  double loss(Candidate candidate) {
    return PairedTest.total(losses(List.of(candidate.predictions), new double[] {1}))
        / main().validation().length;
  }

  private double[] losses(List<float[]> predictions, double[] weights) {
    Targets errors = residuals.select(main().validation());
    int count = errors.roots().length;
    for (int m = 0; m < weights.length; m++) {
      for (int k = 0; k < errors.values().length; k++) {
        Simd.floats()
            .addTo(predictions.get(m), k * count, -weights[m], errors.values()[k], 0, count);
      }
    }
    return errors.losses();
  }
}
