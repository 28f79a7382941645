package sparkfastfood.learn;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.additive.RowSummary;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.explain.Scoring;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.problem.Origin;
import sparkfastfood.table.FeatureEncoder;

/**
 * The rows of a large table that give the reported scores and the intervals. No choice is made on
 * them, and they are scored on the executors by a model that has not seen them.
 *
 * @param shares by class, or one for a regression: the share of the eligible rows that is taken
 * @param among null if every row is eligible; otherwise the holdout whose validation rows are
 * @param afterKey only rows with a greater key are eligible, since the driver has the others
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record TestRows(double[] shares, @Nullable Holdout among, long afterKey) implements Serializable {
  /** The most rows that calibrate the intervals. */
  private static final int CALIBRATION_ROWS = 8192;

  /** A test row, and the model's scores for it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Scored(TableInstance row, double[] scores) implements Serializable {}

  /** The scores over all the test rows, and for a regression a sample of the rows. */
  record Result(Scoring scoring, HashSample<Scored> sample) implements Serializable {
    HeldOut heldOut() {
      List<Scored> rows = sample.items().stream().map(HashSample.Held::item).toList();
      return new HeldOut(
          rows.stream().map(Scored::row).toList(), rows.stream().map(Scored::scores).toList());
    }
  }

  private double share(TableInstance row) {
    return shares[shares.length == 1 ? 0 : (int) row.label()];
  }

  boolean contains(TableInstance row) {
    Origin origin = row.origin();
    // Whole groups are taken, unless the rows are held out already.
    long hash = SplitMix64.hash(among == null ? origin.group() : origin.key(), 4) >>> 1;
    return (double) hash < share(row) * (double) Long.MAX_VALUE
        && origin.key() > afterKey
        && (among == null || among.isValidation(origin));
  }

  /** Scores a model in one pass over the table. */
  Result score(TrainingSet table, FeatureEncoder encoder, StackedModel model, Scorer scorer) {
    int sampled =
        scorer.response().holdsClasses() ? 0 : Math.min(CALIBRATION_ROWS, table.sample().size());
    return table.summarise(new ScoringPass(this, encoder, model, scorer, sampled));
  }

  private record ScoringPass(
      TestRows test, FeatureEncoder encoder, StackedModel model, Scorer scorer, int sampled)
      implements RowSummary<Result> {
    @Override
    public Result of(Iterator<TableInstance> rows) {
      Result result = new Result(scorer.newScoring(), new HashSample<>(sampled, Long.MAX_VALUE));
      rows.forEachRemaining(
          row -> {
            if (test.contains(row)) {
              double[] scores = model.scores(encoder, row.fields());
              // A class that is oversampled counts for less, so that the scores are the table's.
              scorer.add(result.scoring, row.weighing(row.weight() / test.share(row)), scores);
              result.sample.add(row.origin().key(), new Scored(row, scores), 1, 1);
            }
          });
      return result;
    }

    @Override
    public Result merge(Result first, Result second) {
      return new Result(first.scoring.merge(second.scoring), first.sample.merge(second.sample));
    }
  }
}
