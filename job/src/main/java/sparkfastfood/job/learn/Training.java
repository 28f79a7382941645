package sparkfastfood.job.learn;

import java.util.Objects;
import sparkfastfood.job.prepare.Inputs;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.Notes;
import sparkfastfood.job.prepare.RoleColumns;
import sparkfastfood.job.prepare.RowCache;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.prepare.TestSplit;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Table;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.LabelSurvey;

/** A training table that has been read: its label, its split, and the models of its rows. */
public final class Training implements AutoCloseable {
  private final Settings settings;
  private final Notes notes;
  private final RowCache cache;
  private final Inputs inputs;
  private final Labelled training;
  private final Labelled.Counts counts;

  /** Reads the table, and sets a share of it aside. */
  public Training(Table table, Settings settings, double share, Notes notes) {
    this.settings = settings;
    this.notes = notes;
    RoleColumns roles = RoleColumns.of(table, settings.roles(), notes);
    this.cache = new RowCache(table);
    try {
      table.remarks().get().forEach(notes::add);
      LabelSurvey label =
          roles.surveyLabel(
              table, cache, settings.roles(), settings.learner().namesFamily(), notes);
      settings.learner().checkLoss(label);
      TestSplit split = TestSplit.of(table, cache, roles, share, label);
      this.inputs =
          new Inputs(
              table, settings.columns(), settings.preparation(), roles, !settings.needStages());
      this.training = inputs.rows(cache, label).under(split, false);
      this.counts = training.count();
      if (counts.rows() < 2) {
        throw new BadInputException(
            "%s has %d usable row(s) with a label to train on. Give it more, or lower --test-share.",
            table.name(), counts.rows());
      }
      if (counts.weightless() == counts.rows()) {
        throw new BadInputException(
            "In %s, every weight in the --weight column is zero. Give some rows a positive weight.",
            table.name());
      }
    } catch (Exception failure) { // SparkException is checked, but Scala does not declare it.
      cache.close();
      throw failure;
    }
    if (counts.weightless() > 0) {
      notes.add(
          "%d row(s) weigh 0, so nothing is learned from them.".formatted(counts.weightless()));
    }
  }

  public Labelled rows() {
    return training;
  }

  public Labelled.Counts counts() {
    return counts;
  }

  /** Fits without the held-out rows. */
  public Trained fit() {
    return fit(training, notes);
  }

  /** As {@link #fit}, keeping the choices of a saved model. */
  public Trained refit(FittedTable<?> earlier, TableSpec spec) {
    for (String name : spec.inputNames()) {
      if (!training.table().names().contains(name)) {
        throw new BadInputException(
            "%s has no column %s, which the model of --from needs. Add it; the columns found are %s.",
            training.table().name(), BadInputException.quote(name), training.table().someNames());
      }
    }
    return OneEstimator.refit(earlier, spec, training, settings, notes);
  }

  /** Fits again, with the held-out rows too. A table model keeps the first fit's choices. */
  public Trained fitAll(Trained first) {
    Labelled all = training.under(TestSplit.NONE, false);
    return first instanceof OneEstimator one && knowsEveryClass(one)
        ? OneEstimator.refit(one.model(), one.spec(), all, settings, Notes.silent())
        : fit(all, Notes.silent());
  }

  /** A class is unknown only if all its training rows weighed nothing. */
  private boolean knowsEveryClass(OneEstimator first) {
    return first.model().summary().classes().size()
        >= Objects.requireNonNull(first.spec().label()).classes().size();
  }

  private Trained fit(Labelled rows, Notes told) {
    return settings.needStages()
        ? new SeparateStages(inputs, rows, settings, told)
        : OneEstimator.fit(inputs, rows, settings, told);
  }

  @Override
  public void close() {
    cache.close();
  }
}
