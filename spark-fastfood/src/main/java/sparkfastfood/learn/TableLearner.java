package sparkfastfood.learn;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Observation;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.Stages;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Fill;
import sparkfastfood.model.Findings;
import sparkfastfood.model.Head;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Response;
import sparkfastfood.model.TableFunction;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.Task;
import sparkfastfood.model.explain.Permutation;
import sparkfastfood.model.explain.Scoring;
import sparkfastfood.solver.problem.Origin;
import sparkfastfood.table.CoderTrainer;
import sparkfastfood.table.ColumnFacts;
import sparkfastfood.table.Label;
import sparkfastfood.table.Note;
import sparkfastfood.table.Offer;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.Reading;
import sparkfastfood.table.TableCoder;
import sparkfastfood.table.TablePlan;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.text.Texts;

/**
 * Fits a table whose rows have been read: a model for each use, and what the user is told of it.
 */
public final class TableLearner {
  private static final Logger LOG = LoggerFactory.getLogger(TableLearner.class);
  private static final int SCALE_ROWS = 1 << 14;

  private final Label label;
  private final TableSettings settings;
  private final TableCoder coder;
  private final Corpus corpus;
  private final List<Note> notes;

  /** The notes are those so far. */
  public TableLearner(
      List<Offer> offers,
      Intake intake,
      Intake.Whole table,
      TableSettings settings,
      List<Note> notes) {
    this.label = intake.label();
    this.settings = settings;
    this.corpus = table.corpus();
    this.notes = new ArrayList<>(notes);
    if (corpus.sample().size() < 2) {
      throw new IllegalArgumentException(
          "The data set is empty, or nearly: it has %d usable row(s). Give it more."
              .formatted(corpus.sample().size()));
    }
    LOG.info(Stages.ENCODING, "Encoding {} column(s)", offers.size());
    List<ParsedRow> cells = Observation.cells(corpus.sample());
    double[] copies = new double[Math.min(SCALE_ROWS, cells.size())];
    Arrays.fill(copies, 1);
    List<ColumnFacts> columns =
        new CoderTrainer(offers, intake.readings(), cells.subList(0, copies.length), copies)
            .fit(TablePlan.withoutEffects(intake.readings()), table.tallies());
    this.coder =
        new TableCoder(
            IntStream.range(0, columns.size())
                .mapToObj(
                    c ->
                        c == settings.exposure()
                            ? columns
                                .get(c)
                                .with(columns.get(c).reading(), "the exposure")
                                .withoutValues()
                            : columns.get(c))
                .toList(),
            false);
  }

  /**
   * Fits a model for each use.
   *
   * @param written some rows as they were written, for the names of their tokens
   */
  public TableModel fit(String labelType, List<TableRow> written) {
    Loss family = label.holdsClasses() ? Loss.LOGISTIC : settings.family();
    if (family != null) {
      Families.require(family, label, corpus.totals());
    }
    int found =
        settings.time() >= 0 || settings.use() == Holdout.Use.MARKED
            ? -1
            : Periods.findTime(coder, corpus.sample());
    int time = Math.max(found, settings.time());
    Corpus timed = found < 0 ? corpus : corpus.timedBy(found);
    Holdout holdout = holdout(found < 0 ? settings.use() : Holdout.Use.LATER, timed);
    HeadTrainer trainer = new HeadTrainer(coder, label, timed, settings, holdout, time);
    HeadTrainer.Result main = trainer.fit(family);
    HeadTrainer.Result linear = trainer.fitLinear();
    List<Findings.Validation> validations =
        new ArrayList<>(List.of(validation(holdout, main, linear)));
    TableFunction.Known known = null;
    if (found >= 0) {
      Holdout within = holdout(settings.use(), corpus);
      HeadTrainer.Result inside =
          new HeadTrainer(coder, label, corpus, settings, within, time)
              .fit(main.response().task().loss());
      known = new TableFunction.Known(time, Periods.covered(corpus.sample(), time), inside.head());
      validations.add(validation(within, inside, null));
      notes.add(
          Note.of(
                  "Took %s for the time. Rows beyond the training period get a model that was validated on later rows, and those within it another."
                      .formatted(Texts.quote(coder.columns().get(time).name())))
              .to("fit only the first", "timeCol", coder.columns().get(time).name()));
    }
    List<ParsedRow> cells = Observation.cells(corpus.sample());
    TableCoder used =
        inUse(
            Stream.concat(
                    Stream.of(main.head(), linear.head()),
                    Stream.ofNullable(known).map(TableFunction.Known::head))
                .toList(),
            time);
    List<Fill> fills = FillTrainer.fit(used.columns(), cells);
    TableFunction function =
        new TableFunction(used, main.response(), fills, settings.exposure(), main.head(), known);
    return new TableModel(
        label,
        labelType,
        function,
        linear.head(),
        linear.response(),
        Background.pick(function, cells),
        findings(function, main, validations, written));
  }

  private Holdout holdout(Holdout.Use use, Corpus rows) {
    List<Origin> origins = Observation.origins(rows.sample());
    Holdout holdout = Holdout.of(use, settings.grouped(), origins);
    if (use == Holdout.Use.LATER && !new Splits(holdout, origins).main().isUsable()) {
      holdout = Holdout.of(use, false, origins); // There are too few groups to hold out both ways.
    }
    if (!new Splits(holdout, origins).main().isUsable()) {
      throw new IllegalArgumentException(
          switch (use) {
            case LATER ->
                "The time does not hold different dates or numbers, so it cannot order the rows. Set another timeCol.";
            case GROUPS ->
                "All the rows are of one group, so none can be held out. Set another groupCol.";
            case MARKED ->
                "Either no row or every row is marked for validation. Mark some in validationIndicatorCol.";
            case ROWS ->
                "All the rows are the same, so there is nothing to learn. Check the input.";
          });
    }
    return holdout;
  }

  /** Columns that no part looks at need not be given again. */
  private TableCoder inUse(List<Head> heads, int time) {
    List<Observation> sample = corpus.sample();
    return new TableCoder(
        Cores.map(
            coder.columns().size(),
            c -> {
              ColumnFacts column = coder.columns().get(c);
              if (!coder.hasValues(c)
                  && c != time
                  && c != settings.exposure()
                  && heads.stream().noneMatch(head -> head.base().reads(c))) {
                return column
                    .with(
                        column.reading().kind() == Reading.Kind.UNUSED
                            ? column.reading()
                            : column.reading().as(Reading.Kind.UNUSED, ""),
                        column.reading().tokeniser().isActive()
                            ? "text with no effect on the label"
                            : column.description())
                    .withoutValues();
              }
              if (column.categories() == null
                  || column.categories().frequent() == column.categories().keys().length) {
                return column;
              }
              Map<Long, Long> counts =
                  sample.stream()
                      .collect(
                          Collectors.groupingBy(row -> row.cells().key(c), Collectors.counting()));
              boolean split = column.reading().tokeniser().isActive();
              double strangers =
                  (double)
                      counts.entrySet().stream()
                          .filter(
                              key ->
                                  key.getKey() == ParsedRow.MISSING
                                      || (!split && key.getValue() == 1))
                          .mapToLong(Map.Entry::getValue)
                          .sum();
              return column.knowing(
                  split
                      ? new long[0]
                      : counts.keySet().stream().mapToLong(Long::longValue).toArray(),
                  strangers / sample.size());
            }),
        false);
  }

  private Scoring scoring(HeadTrainer.HeldOut rows, Response response) {
    double[] shares = corpus.totals().shares();
    return rows.scoring(response, shares, label.positiveClass(shares), settings.exposure());
  }

  private Findings.Validation validation(
      Holdout holdout, HeadTrainer.Result model, HeadTrainer.@Nullable Result linear) {
    String use =
        switch (holdout.use()) {
          case ROWS -> "rows like the training rows";
          case GROUPS -> "new groups";
          case LATER -> holdout.grouped() ? "later rows of new groups" : "later rows";
          case MARKED -> "the rows marked for validation";
        };
    return new Findings.Validation(
        use,
        model.judged().rows().size(),
        scoring(model.judged(), model.response()).scores(true),
        linear == null ? List.of() : scoring(linear.judged(), linear.response()).scores(true));
  }

  private Findings findings(
      TableFunction function,
      HeadTrainer.Result main,
      List<Findings.Validation> validations,
      List<TableRow> written) {
    double[] shares = corpus.totals().shares();
    int positive = label.positiveClass(shares);
    double threshold = Double.NaN;
    notes.addAll(Warnings.ofLeaks(function, corpus.sample()));
    if (!settings.grouped()) {
      Warnings.ofKeys(coder, corpus.sample()).ifPresent(notes::add);
    }
    if (label.holdsClasses()) {
      Scoring heldOut = scoring(main.unseen(), main.response());
      if (shares.length == 2 && heldOut.ranking().hasBothKinds()) {
        threshold =
            new BigDecimal(
                    heldOut.ranking().bestThreshold()[0], new MathContext(3, RoundingMode.DOWN))
                .doubleValue();
      }
      Warnings.ofRareClasses(label, heldOut, positive, threshold).ifPresent(notes::add);
    }
    if (settings.structure() != TableSettings.Structure.LINEAR) {
      Warnings.ofLinear(validations.get(0)).ifPresent(notes::add);
    }
    Task task = main.response().task();
    double unit =
        shares.length == 2 && positive == 0
            ? -1
            : task.loss() == Loss.SQUARED ? task.labelScale() : 1;
    return new Findings(
        corpus.totals().rows(),
        corpus.totals().unlabelled(),
        validations,
        main.trust(),
        main.kernel(),
        Permutation.shares(function, Observation.cells(corpus.sample())),
        TokenEffects.of(
            main.head().base(),
            function.readings(),
            written,
            shares.length > 2 ? positive : 0,
            unit),
        shares,
        threshold,
        List.copyOf(notes));
  }
}
