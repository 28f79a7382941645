package sparkfastfood.learn;

import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.additive.AdditiveTrainer;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.additive.DesignBlock;
import sparkfastfood.learn.additive.DesignRows;
import sparkfastfood.learn.additive.Terms;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Observation;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.Stages;
import sparkfastfood.learn.holdout.Trial;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Findings;
import sparkfastfood.model.Head;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Response;
import sparkfastfood.model.Task;
import sparkfastfood.model.explain.Scoring;
import sparkfastfood.table.Label;
import sparkfastfood.table.TableCoder;

/** The order of a fit for one use: the additive part, what corrects it, and the intervals. */
final class HeadTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(HeadTrainer.class);

  /** The penalties' steps before the family and the pairs are chosen. */
  private static final int FIRST_STEPS = 3;

  /** The most rows that the additive part is judged on, where any fold can judge. */
  private static final int FOLD_ROWS = 8192;

  private final TableCoder coder;
  private final Label label;
  private final Corpus corpus;
  private final TableSettings settings;
  private final Holdout holdout;
  private final int time;
  private final List<Observation> sample;
  private final Splits splits;
  private final List<Observation> judges;

  /**
   * @param judged the judges, and the scores that a fit without them gave
   * @param unseen the same, or more rows where folds can stand in for judges
   */
  record Result(
      Head head,
      Response response,
      HeldOut judged,
      HeldOut unseen,
      Findings.Trust trust,
      Findings.@Nullable KernelChoice kernel) {}

  /** Rows, and the scores that a fit without them gave. */
  record HeldOut(List<Observation> rows, List<double[]> scores) {
    Scoring scoring(Response response, double[] shares, int positive, int exposure) {
      Scoring scoring = new Scoring(shares, positive);
      for (int r = 0; r < rows.size(); r++) {
        Observation row = rows.get(r);
        double amount = exposure < 0 ? 1 : row.cells().number(exposure);
        scoring.add(
            row.label() * amount,
            row.weight() / amount,
            MathArrays.scale(amount, response.predict(scores.get(r))));
      }
      return scoring;
    }
  }

  /**
   * @param time the column that orders the rows, or -1
   */
  HeadTrainer(
      TableCoder coder,
      Label label,
      Corpus corpus,
      TableSettings settings,
      Holdout holdout,
      int time) {
    this.coder = coder;
    this.label = label;
    this.corpus = corpus;
    this.settings = settings;
    this.holdout = holdout;
    this.time = time;
    this.sample = corpus.sample();
    this.splits = new Splits(holdout, Observation.origins(sample));
    this.judges = Split.pick(sample, splits.main().judged());
  }

  private Terms terms(Terms.Scope scope) {
    return new Terms(
        coder.columns(),
        Observation.cells(sample),
        scope,
        time,
        (double) corpus.totals().rows() / sample.size(),
        label.classes().size() > 2 ? label.classes().size() : 1);
  }

  private @Nullable BiFunction<Task, DesignBlock.Maker, DesignRows> wholeTable() {
    return sample.size() < corpus.totals().rows() ? corpus::design : null;
  }

  private HeldOut heldOut(List<Observation> rows, CrossFit base) {
    return new HeldOut(
        rows, Cores.each(rows, row -> base.unseen(row.origin()).sums(row.cells()).scores()));
  }

  /** The model that shows what the rest adds. */
  Result fitLinear() {
    Task task = Families.task(label, Loss.SQUARED, sample);
    CrossFit fit =
        new AdditiveTrainer(task, terms(Terms.Scope.LINEAR), sample, splits)
            .tune(settings.effort().penaltySteps())
            .crossFit(holdout, wholeTable());
    HeldOut judged = heldOut(judges, fit);
    return new Result(
        new Head(fit.forNewRows(false), null, 0, null),
        Response.unbounded(task),
        judged,
        judged,
        new Findings.Trust(1, 0, 0, 0),
        null);
  }

  /** The family is null to choose it. */
  Result fit(@Nullable Loss family) {
    LOG.info(Stages.ADDITIVE, "Fitting the additive part");
    Terms terms =
        terms(
            settings.structure() == TableSettings.Structure.LINEAR
                ? Terms.Scope.LINEAR
                : Terms.Scope.FULL);
    Function<Loss, AdditiveTrainer> start =
        loss ->
            new AdditiveTrainer(Families.task(label, loss, sample), terms, sample, splits)
                .tune(FIRST_STEPS);
    AdditiveTrainer additive =
        family != null ? start.apply(family) : Families.choose(corpus, start);
    if (settings.structure() != TableSettings.Structure.LINEAR) {
      additive.addPairs();
    }
    Task task = additive.tune(settings.effort().penaltySteps()).prune().task();
    // Judges of another kind only settle the choices, so the sample is enough until those are made.
    boolean refits = !holdout.isExchangeable();
    CrossFit whole = additive.crossFit(holdout, refits ? null : wholeTable());
    List<Observation> witnesses =
        refits ? judges : sample.subList(0, Math.min(FOLD_ROWS, sample.size()));
    double[] constant = AdditiveTrainer.constant(task, Split.pick(sample, splits.main().fitted()));
    double trust =
        Trial.ofTable(task, witnesses, Collections.nCopies(witnesses.size(), constant))
            .trust(heldOut(witnesses, whole).scores());
    LOG.debug("Of the additive part, {} is kept", trust);
    CrossFit base = whole.shrunk(constant, trust);

    CorrectionTrainer corrector = new CorrectionTrainer(coder, settings, task);
    CorrectionTrainer.Result corrected =
        settings.structure() != TableSettings.Structure.FULL
            ? null
            : corrector.fit(
                refits ? Corpus.of(sample, corpus.totals()) : corpus,
                splits,
                base,
                holdout.use() == Holdout.Use.LATER ? time : -1);
    boolean corrects = corrected != null && corrected.correction() != null;
    HeldOut judged =
        corrected != null && corrects
            ? new HeldOut(judges, corrected.scores())
            : heldOut(judges, base);
    HeldOut unseen = corrects || refits ? judged : heldOut(witnesses, base);
    if (refits) {
      base =
          additive
              .crossFit(Holdout.NONE, wholeTable())
              .shrunk(AdditiveTrainer.constant(task, sample), trust);
      corrected =
          corrected != null && corrects ? corrector.refit(corpus, base, corrected) : corrected;
    }

    Response response = Families.response(task, corpus, settings.exposure() >= 0);
    Head head =
        new Head(
            base.forNewRows(corrects), corrected == null ? null : corrected.correction(), 0, null);
    if (!label.holdsClasses()) {
      head =
          new Calibration(coder, response, settings.exposure())
              .calibrate(head, unseen, refits ? sample : List.of());
    }
    Findings.Trust others = corrected == null ? new Findings.Trust(0, 0, 0, 0) : corrected.trust();
    return new Result(
        head,
        response,
        judged,
        unseen,
        new Findings.Trust(trust, others.metric(), others.kernel(), others.cells()),
        corrected == null ? null : corrected.described());
  }
}
