package sparkfastfood.job.learn;

import sparkfastfood.job.prepare.Inputs;
import sparkfastfood.job.prepare.Labelled;
import sparkfastfood.job.prepare.Notes;
import sparkfastfood.job.prepare.RoleColumns;
import sparkfastfood.job.prepare.RowCache;
import sparkfastfood.job.prepare.TestSplit;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Table;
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

  /** Fits again, with the held-out rows too. */
  public Trained fitAll() {
    return fit(training.under(TestSplit.NONE, false), Notes.silent());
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
