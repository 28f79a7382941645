package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.learn.additive.AdditiveTrainer;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.additive.Terms;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.learn.holdout.ValidationScores;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Intervals;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Response;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.Task;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.model.additive.Design;
import sparkfastfood.numeric.FoldVector;
import sparkfastfood.solver.problem.Origin;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.FeatureEncoder;

/** Makes a regression right on average, and gives it its {@link Intervals}. */
final class Calibration {
  /** The errors' size is modelled on at most so many columns, beside the prediction. */
  private static final int MAX_COLUMNS = 64;

  private static final int SIZE_STEPS = 4;

  /** With fewer rows, the errors above and below are pooled. */
  private static final int ROWS_FOR_TWO_SIDES = 200;

  private static final int TRAINING_ROWS = 8192;

  private final FeatureEncoder encoder;
  private final Response response;
  private final int exposure;

  Calibration(FeatureEncoder encoder, Response response, int exposure) {
    this.encoder = encoder;
    this.response = response;
    this.exposure = exposure;
  }

  /**
   * @param training where the held-out rows are of one period or kind, rows of all the others
   */
  StackedModel calibrate(StackedModel stacked, HeldOut heldOut, List<TableInstance> training) {
    List<TableInstance> others = training.subList(0, Math.min(TRAINING_ROWS, training.size()));
    HeldOut fitted =
        new HeldOut(others, Cores.each(others, row -> stacked.scores(encoder, row.fields())));
    double shift =
        response.task().loss().hasLogLink() ? shift(others.isEmpty() ? heldOut : fitted) : 0;
    return new StackedModel(
        stacked.additive(),
        stacked.residualKernel(),
        shift,
        intervals(heldOut, fitted, shift),
        stacked.choices());
  }

  /** The logarithm of the labels' total over the predictions', as far as that is beyond chance. */
  private double shift(HeldOut rows) {
    double predicted = 0;
    double missed = 0;
    double squares = 0;
    for (int r = 0; r < rows.rows().size(); r++) {
      TableInstance row = rows.rows().get(r);
      double mean = response.mean(rows.scores().get(r)[0]);
      predicted += row.weight() * mean;
      missed += row.weight() * (row.label() - mean);
      squares += Math.pow(row.weight() * (row.label() - mean), 2);
    }
    return missed * missed > squares && predicted + missed > 0
        ? Math.log1p(missed / predicted * (1 - squares / (missed * missed)))
        : 0;
  }

  /** Each row with its score as one more column, and as its label its error in the usual sizes. */
  private List<TableInstance> errors(HeldOut rows, double shift) {
    return IntStream.range(0, rows.rows().size())
        .mapToObj(
            r -> {
              TableInstance row = rows.rows().get(r);
              double score = rows.scores().get(r)[0] + shift;
              double amount = exposure < 0 ? 1 : row.fields().number(exposure);
              return new TableInstance(
                  row.fields().plus(score),
                  (row.label() - response.mean(score))
                      * Math.sqrt(amount)
                      / Intervals.usualSize(response, score),
                  1,
                  Origin.of(row.origin().key()));
            })
        .toList();
  }

  private Intervals intervals(HeldOut heldOut, HeldOut fitted, double shift) {
    List<TableInstance> errors = errors(heldOut, shift);
    List<TableInstance> others = errors(fitted, shift);
    List<TableInstance> sizes =
        Stream.concat(errors.stream(), others.stream())
            .sorted(Comparator.comparingLong(row -> row.origin().key()))
            .map(row -> new TableInstance(row.fields(), Math.abs(row.label()), 1, row.origin()))
            .toList();
    CrossFit size = sizeModel(sizes);
    double[] found = inSizes(errors, size);
    double[] usual = inSizes(others, size);
    // The held-out period may have been a calm one.
    for (int i = 0; usual.length > 0 && i < found.length; i++) {
      double other = usual[(int) ((i + 0.5) / found.length * usual.length)];
      found[i] = 2 * i < found.length ? Math.min(found[i], other) : Math.max(found[i], other);
    }
    return new Intervals(size.forNewRows(false), found.length > 0 ? found : new double[] {-1, 1});
  }

  private static double[] inSizes(List<TableInstance> errors, CrossFit size) {
    return errors.stream()
        .mapToDouble(
            row ->
                row.label() / Loss.mean(size.unseen(row.origin()).sums(row.fields()).scores()[0]))
        .flatMap(
            error ->
                errors.size() < ROWS_FOR_TWO_SIDES
                    ? DoubleStream.of(error, -error)
                    : DoubleStream.of(error))
        .sorted()
        .toArray();
  }

  private CrossFit sizeModel(List<TableInstance> sizes) {
    double mean = sizes.stream().mapToDouble(TableInstance::label).average().orElse(0);
    if (!(mean > 0)) {
      return new CrossFit(
          Collections.nCopies(
              FoldVector.SIZE, new AdditiveModel(Design.of(List.of()), 1, new float[1])),
          Holdout.NONE,
          true);
    }
    List<ColumnStats> columns = new ArrayList<>(encoder.columns());
    if (columns.size() > MAX_COLUMNS) {
      columns.replaceAll(ColumnStats::withoutValues);
    }
    columns.add(ColumnStats.ofNumbers("score"));
    Task task = new Task(Loss.TWEEDIE, new int[0], 0, mean, true);
    CrossFit fit =
        new AdditiveTrainer(
                task,
                new Terms(columns, TableInstance.fields(sizes), Terms.Scope.PLAIN, -1, false, 1),
                sizes,
                new Splits(Holdout.NONE, TableInstance.origins(sizes)))
            .tune(SIZE_STEPS)
            .crossFit(Holdout.NONE);
    List<double[]> level = Collections.nCopies(sizes.size(), new double[1]);
    return fit.shrunk(
        new double[1],
        ValidationScores.ofTable(task, sizes, level)
            .stageWeight(
                Cores.each(sizes, row -> fit.unseen(row.origin()).sums(row.fields()).scores())));
  }
}
