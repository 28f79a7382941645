package sparkfastfood.learn;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.ApproximationCheck;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.cells.CellSettings;
import sparkfastfood.learn.cells.CellTrainer;
import sparkfastfood.learn.cells.CellTuner;
import sparkfastfood.learn.holdout.Gain;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.Trial;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.metric.MetricTrainer;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.CellModel;
import sparkfastfood.model.Findings;
import sparkfastfood.model.Head;
import sparkfastfood.model.KernelInputs;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LearnedMetric;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.Task;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.table.TableCoder;

/**
 * Fits the metric, the kernel and the cells to what an additive part leaves, and keeps each on its
 * merits.
 */
final class CorrectionTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(CorrectionTrainer.class);

  private final TableCoder coder;
  private final TableSettings settings;
  private final Task task;

  /**
   * @param scores the model's outputs on each judge
   * @param trust of which the base's is not yet known
   */
  record Result(
      Head.@Nullable Correction correction,
      List<double[]> scores,
      Findings.Trust trust,
      Findings.KernelChoice described,
      KernelTrainer.Choice choice,
      CellTuner.@Nullable Choice cellChoice,
      double weight) {}

  CorrectionTrainer(TableCoder coder, TableSettings settings, Task task) {
    this.coder = coder;
    this.settings = settings;
    this.task = task;
  }

  /**
   * @param hidden the time's column, if the kernel must not see the time itself; otherwise -1
   */
  Result fit(Corpus corpus, Splits splits, CrossFit base, int hidden) {
    KernelInputs inputs = Lifts.choose(coder, base, corpus.sample(), hidden);
    List<Example> sample =
        Cores.each(corpus.sample(), new Preparer(coder, base, inputs, null)::prepare);
    boolean wantsCells = settings.cells().areTried(settings.kernel().settings(), sample.size());
    LearnedMetric learned =
        MetricTrainer.ofResiduals(
            sample,
            task,
            splits,
            coder.layout().plus(coder.width(), inputs.lifts().size()),
            settings.effort().metricSteps(),
            wantsCells ? settings.effort().fineSteps() : 0,
            settings.seed());
    LinearMap metric = learned.map();
    sample = Cores.each(sample, example -> example.with(metric.apply(example.row())));
    KernelTrainer kernel = settings.kernelFor(coder, metric.width());
    kernel.requireRoom(corpus.totals().rows(), task, 0);
    try (Corpus.Examples examples =
        corpus.examples(
            new Preparer(coder, base, inputs, metric), sample, task.classes().length > 0)) {
      TrainingData data = examples.data();
      boolean triesCells = settings.cells().areTried(kernel.settings(), data);
      KernelTrainer.Choice choice = kernel.chooseScaled(data, task, splits, triesCells);
      KernelTrainer.Solution solution = kernel.solve(data, task, choice);
      List<Example> judges = Split.pick(sample, splits.main().judged());
      Trial without = Trial.of(task, judges, judges.stream().map(Example::offsets).toList());
      double[][] trial = solution.trial(splits.holdout());
      List<double[]> whole = BatchScorer.scores(solution.map(), trial, judges);
      double trust = without.trust(whole);
      LOG.debug(
          "The kernel changes the held-out loss from {} to {}; kept: {}",
          Gain.total(without.losses()),
          Gain.total(without.with(whole).losses()),
          trust);
      KernelMachine machine = solution.machine(times(solution.point(), trust), null, null);
      CellTrainer.Result cells =
          triesCells
                  && (trust > 0
                      || metric.firstFine() > 0
                      || settings.cells().use() == CellSettings.Use.ALWAYS)
              ? new CellTrainer(
                      settings.cells().from(metric.firstFine()),
                      data,
                      examples.shuffle(),
                      machine,
                      splits)
                  .fit(times(trial, trust))
              : null;
      machine =
          solution.machine(
              times(solution.point(), trust), null, cells == null ? null : cells.cells());
      return new Result(
          trust > 0 || machine.cells() != null
              ? new Head.Correction(inputs, metric, machine)
              : null,
          cells != null ? cells.scores() : without.towards(whole, trust).scores(),
          new Findings.Trust(1, learned.learned() ? 1 : 0, trust, machine.cells() == null ? 0 : 1),
          describe(machine, sample),
          choice,
          cells == null ? null : cells.choice(),
          data.summary().weight());
    }
  }

  /** Fits all the rows with the choices of an earlier fit, which must have been kept. */
  Result refit(Corpus corpus, CrossFit base, Result earlier) {
    Head.Correction kept = Objects.requireNonNull(earlier.correction);
    Preparer preparer = new Preparer(coder, base, kept.inputs(), kept.metric());
    List<Example> sample = Cores.each(corpus.sample(), preparer::prepare);
    KernelTrainer kernel = settings.kernelFor(coder, kept.metric().width());
    try (Corpus.Examples examples = corpus.examples(preparer, sample, task.classes().length > 0)) {
      TrainingData data = examples.data();
      KernelTrainer.Choice choice =
          new KernelTrainer.Choice(
              earlier.choice.settings(),
              kernel
                  .ridge()
                  .orElse(earlier.choice.ridge() * earlier.weight / data.summary().weight()));
      KernelTrainer.Solution solution = kernel.solve(data, task, choice);
      double[][] point = times(solution.point(), earlier.trust.kernel());
      CellModel cells = kept.machine().cells();
      if (cells != null) {
        cells =
            new CellTrainer(
                    settings.cells().from(kept.metric().firstFine()),
                    data,
                    examples.shuffle(),
                    solution.machine(point, null, null),
                    new Splits(Holdout.NONE, Example.origins(sample)))
                .refit(cells, Objects.requireNonNull(earlier.cellChoice));
      }
      KernelMachine machine = solution.machine(point, null, cells);
      return new Result(
          new Head.Correction(kept.inputs(), kept.metric(), machine),
          earlier.scores,
          earlier.trust,
          describe(machine, sample),
          choice,
          earlier.cellChoice,
          data.summary().weight());
    }
  }

  private static double[][] times(double[][] point, double share) {
    return Stream.of(point).map(row -> MathArrays.scale(share, row)).toArray(double[][]::new);
  }

  private static Findings.KernelChoice describe(KernelMachine machine, List<Example> sample) {
    MapSettings map = machine.map().settings();
    return new Findings.KernelChoice(
        map.projection().toString(),
        map.width(),
        map.sigma(),
        machine.ridge(),
        machine.numCells(),
        machine.convergence(),
        ApproximationCheck.measure(
            machine.map(),
            Example.rows(sample.subList(0, Math.min(sample.size(), ApproximationCheck.ROWS)))));
  }
}
