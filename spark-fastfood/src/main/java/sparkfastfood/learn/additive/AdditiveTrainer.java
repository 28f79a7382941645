package sparkfastfood.learn.additive;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.learn.holdout.ValidationScores;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Loss;
import sparkfastfood.model.StackedModel;
import sparkfastfood.model.Task;
import sparkfastfood.model.additive.AdditiveChoices;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.model.additive.Entries;
import sparkfastfood.model.additive.Term;
import sparkfastfood.model.additive.Tokens;
import sparkfastfood.numeric.FoldVector;

/**
 * Fits a generalised additive model: a penalised spline for each number, and a ridge-penalised
 * weight for each category, word and cross.
 *
 * <p>Eight fits share every pass, one in each element of a SIMD vector. While tuning they are the
 * inner splits. {@link PenaltyTuner} descends on their validation loss, {@link InteractionScreener}
 * adds pairs, and {@link TermPruner} drops terms. In the end they are the folds of a {@link
 * CrossFit}, which gives each training row a score that has not seen its label.
 *
 * <p>Tuning runs on the driver, on a part of the sample, in a few hundred passes that bound a small
 * table's time. On a larger table that is only the starting point of {@link LargeTableTrainer},
 * whose passes run on the executors.
 */
public final class AdditiveTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(AdditiveTrainer.class);

  /** Tuning takes as many rows as give about this many nonzeros times outputs. */
  private static final double TUNING_ENTRIES = 2.5e6;

  private static final int LEAST_TUNING_ROWS = 4000;

  /** This many rows settle the penalties, unless a term has many slots. */
  private static final int ROWS_FOR_CURVES = 16_000;

  private static final int FEW_SLOTS = 256;
  private static final int FINAL_PASSES = 50;

  private static final int OPTIMISM_ROWS = 4096;

  /** A fit that does this much better on its own rows must give the kernel out-of-fold scores. */
  private static final double OPTIMISM = 0.01;

  private final List<TableInstance> sample;
  private final Terms terms;
  private final Holdout holdout;
  private final double meanWeight;
  private final List<TableInstance> tuned;
  private final byte[] fitted;
  private final byte[] validation;

  /** Whether tuning uses the same folds as the cross-fit, which can then start from its weights. */
  private boolean warm;

  /** Whether the terms have been settled on all the rows of a large table. */
  private boolean settled;

  /** Whether the terms and the penalties are an earlier model's. */
  private boolean resumed;

  private Coefficients fit;
  private LocalRows rows;

  public AdditiveTrainer(Task task, Terms terms, List<TableInstance> sample, Splits splits) {
    this(task, terms, terms.singles(), sample, splits);
  }

  /** A trainer that is ready to cross-fit, with the terms and the penalties of an earlier model. */
  public static AdditiveTrainer resume(
      StackedModel earlier, Task task, Terms terms, List<TableInstance> sample, Splits splits) {
    AdditiveTrainer trainer =
        new AdditiveTrainer(
            task, terms, terms.renewed(earlier.additive().design().terms()), sample, splits);
    double[] penalties = Objects.requireNonNull(earlier.choices()).logPenalties();
    System.arraycopy(penalties, 0, trainer.fit.penalties, 0, penalties.length);
    trainer.resumed = true;
    return trainer;
  }

  private AdditiveTrainer(
      Task task, Terms terms, List<Term> first, List<TableInstance> sample, Splits splits) {
    this.sample = sample;
    this.terms = terms;
    this.holdout = splits.holdout();
    this.meanWeight = sample.stream().mapToDouble(TableInstance::weight).average().orElseThrow();
    List<Split> inner = splits.inner();
    byte[] fits = new byte[sample.size()];
    byte[] validates = new byte[sample.size()];
    for (int fold = 0; fold < FoldVector.SIZE; fold++) {
      Split split =
          fold < inner.size() ? inner.get(fold) : new Split(splits.main().fitted(), new int[0]);
      for (int r : split.fitted()) {
        fits[r] |= (byte) (1 << fold);
      }
      for (int r : split.validation()) {
        validates[r] |= (byte) (1 << fold);
      }
    }
    this.fit = new Coefficients(task, terms, first, constant(task, sample), noise(task));
    int[] chosen =
        IntStream.range(0, fits.length)
            .filter(r -> (fits[r] | validates[r]) != 0)
            .limit(tuningRows())
            .toArray();
    this.tuned = Split.pick(sample, chosen);
    this.fitted = new byte[chosen.length];
    this.validation = new byte[chosen.length];
    for (int i = 0; i < chosen.length; i++) {
      fitted[i] = fits[chosen[i]];
      validation[i] = validates[chosen[i]];
    }
    this.warm = holdout.isExchangeable() && inner.size() == Holdout.FOLDS;
    this.rows = tuningBlocks();
  }

  /** The scores of the best model that has no terms. */
  public static double[] constant(Task task, List<TableInstance> sample) {
    double[] shares = new double[Math.max(1, task.classes().length)];
    double total = sample.stream().mapToDouble(TableInstance::weight).sum();
    double[] target = new double[1];
    for (TableInstance row : sample) {
      if (task.classes().length == 0) {
        task.targets(row.label(), target);
        shares[0] += target[0] * row.weight() / total;
      } else {
        shares[(int) row.label()] += row.weight() / total;
      }
    }
    if (task.loss() == Loss.SQUARED) {
      return shares;
    }
    Arrays.setAll(shares, k -> Math.log(Math.max(shares[k], 0.1 / sample.size())));
    return shares.length == 2 ? new double[] {shares[1] - shares[0]} : shares;
  }

  /** Under a log link the label is in units of its mean, so its variance may be anything. */
  private double noise(Task task) {
    return !task.loss().hasLogLink()
        ? 1
        : Math.max(
            0.1,
            Math.min(
                30,
                sample.stream()
                    .mapToDouble(
                        row ->
                            row.weight()
                                / meanWeight
                                * Math.pow(row.label() / task.labelScale() - 1, 2))
                    .average()
                    .orElseThrow()));
  }

  private long tuningRows() {
    Entries entries = new Entries();
    List<TableInstance> some = sample.subList(0, Math.min(100, sample.size()));
    some.forEach(row -> fit.design.write(row.fields(), entries));
    boolean sparse = fit.design.terms().stream().anyMatch(term -> term.slots() > FEW_SLOTS);
    return (long)
        Math.max(
            LEAST_TUNING_ROWS,
            Math.min(
                sparse ? sample.size() : ROWS_FOR_CURVES,
                TUNING_ENTRIES * some.size() / entries.count() / fit.task.outputs()));
  }

  private LocalRows tuningBlocks() {
    return new LocalRows(
        fit.task,
        fit.design,
        tuned.size(),
        (from, to) ->
            DesignBlock.of(
                fit.design,
                tuned.subList(from, to),
                meanWeight,
                r -> fitted[from + r],
                r -> validation[from + r]));
  }

  private void change(Task task, List<Term> next) {
    if (!task.equals(fit.task) || next.size() != fit.design.terms().size()) {
      fit = fit.with(task, next, constant(task, sample), true);
      rows = tuningBlocks();
    }
  }

  public Task task() {
    return fit.task;
  }

  /** Switches to another loss with the same link, and keeps the weights. */
  public AdditiveTrainer under(Loss loss) {
    change(fit.task.withLoss(loss), fit.design.terms());
    return this;
  }

  public AdditiveTrainer tune(int steps) {
    PenaltyTuner.tune(fit, rows, steps);
    return this;
  }

  /** The rows that tuning looks at. */
  public List<TableInstance> tuned() {
    return tuned;
  }

  /** For each tuning row, its score in a fold that did not train on it, or NaN. */
  public double[] heldOutScores() {
    return new FoldResiduals(fit, rows).validationScores();
  }

  public AdditiveTrainer addPairs() {
    if (terms.codes().size() > 1) {
      List<Term> pairs =
          terms.pairs(
              new InteractionScreener(fit, rows)
                  .promisingPairs(terms.codes(), TableInstance.fields(tuned)));
      change(fit.task, Stream.concat(fit.design.terms().stream(), pairs.stream()).toList());
    }
    return this;
  }

  public AdditiveTrainer prune() {
    if (fit.design.terms().stream().anyMatch(Tokens.class::isInstance)) {
      fit =
          fit.with(
              fit.task,
              new TermPruner(fit, rows).useful(terms::isIncomplete),
              constant(fit.task, sample),
              true);
    }
    return this;
  }

  /** Ends the tuning, and fits the sample. A later call may leave fewer rows out. */
  public CrossFit crossFit(Holdout leftOut) {
    return crossFit(leftOut, null);
  }

  /**
   * Ends the tuning, and fits all the rows. A later call may leave fewer rows out.
   *
   * @param large null if the sample is the whole table
   */
  public CrossFit crossFit(Holdout leftOut, @Nullable LargeTableTrainer large) {
    if (settled && large != null) {
      large.solve(fit, leftOut, meanWeight);
    } else {
      fit = warm ? fit : fit.with(fit.task, fit.design.terms(), constant(fit.task, sample), false);
      warm = true;
      rows = LocalRows.of(fit.task, new DesignBlock.Maker(fit.design, leftOut, meanWeight), sample);
      Newton.minimise(fit, rows, FINAL_PASSES, large == null ? 2e-5 : 1e-3);
      if (large != null) {
        fit =
            resumed
                ? large.refit(fit, leftOut, meanWeight)
                : large.fit(fit, terms, leftOut, meanWeight);
      }
      settled = true;
    }
    List<AdditiveModel> folds = fit.folds();
    boolean shares =
        fit.design.terms().stream()
            .anyMatch(term -> term instanceof Tokens tokens && tokens.shared() > 0);
    boolean optimistic = shares || optimism(new CrossFit(folds, leftOut, true)) > OPTIMISM;
    LOG.debug(
        "The additive part has {} terms and {} slots under the loss {}; cross-fitted: {}",
        fit.design.terms().size(),
        fit.design.slots(),
        fit.task.loss(),
        optimistic);
    return new CrossFit(folds, leftOut, optimistic);
  }

  /** What a model saves so that it can be fitted again, given the share of it that is kept. */
  public AdditiveChoices choices(double stageWeight) {
    return terms.choices(stageWeight > 0 ? fit.penalties.clone() : new double[0], stageWeight);
  }

  private double optimism(CrossFit folds) {
    List<TableInstance> some =
        sample.stream()
            .filter(row -> !folds.holdout().isHeldOut(row.origin()))
            .limit(OPTIMISM_ROWS)
            .toList();
    ValidationScores unseen =
        ValidationScores.ofTable(
            fit.task,
            some,
            Cores.each(some, row -> folds.unseen(row.origin()).sums(row.fields()).scores()));
    return 1
        - PairedTest.total(
                unseen
                    .with(
                        Cores.each(
                            some, row -> folds.withoutValidation().sums(row.fields()).scores()))
                    .losses())
            / PairedTest.total(unseen.losses());
  }
}
