package sparkfastfood.learn;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.holdout.Observation;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.KernelInputs;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Term;
import sparkfastfood.model.additive.Tokens;
import sparkfastfood.table.ColumnFacts;
import sparkfastfood.table.NumberScale;
import sparkfastfood.table.TableCoder;

/** Chooses what of the additive part the metric is given. */
final class Lifts {
  private static final int ROWS = 2048;
  private static final int MAX_OUTPUTS = 16;
  private static final int MAX_TERMS = 6;

  /** A term with more slots than this says what the kernel's own values cannot. */
  private static final int FEW_SLOTS = 64;

  private Lifts() {}

  /**
   * The whole, the largest terms of many tokens, and what the time has done.
   *
   * @param hidden the time's column, if the kernel must not see the time itself; otherwise -1
   */
  static KernelInputs choose(
      TableCoder coder, CrossFit base, List<Observation> sample, int hidden) {
    List<AdditiveModel.Sums> sums =
        Cores.each(
            sample.subList(0, Math.min(ROWS, sample.size())),
            row -> base.forTraining(row.origin()).sums(row.cells()));
    int outputs = base.trial().outputs();
    List<Term> terms = base.trial().design().terms();
    List<KernelInputs.Lift> parts =
        IntStream.range(0, terms.size())
            .filter(
                t ->
                    terms.get(t) instanceof Tokens tokens
                        ? tokens.source().aspect() != Source.Aspect.PERIOD
                            && (tokens.slots() > FEW_SLOTS || !tokens.source().hasOneKey())
                        : terms.get(t).source().column() == hidden)
            .boxed()
            .flatMap(
                t ->
                    IntStream.range(0, Math.min(MAX_OUTPUTS, outputs))
                        .mapToObj(k -> lift(sums, t, k)))
            .sorted(Comparator.comparingDouble(lift -> -lift.scale().spread()))
            .limit(outputs == 1 ? MAX_TERMS : MAX_OUTPUTS)
            .toList();
    List<KernelInputs.Lift> lifts =
        Stream.concat(
                IntStream.range(0, Math.min(MAX_OUTPUTS, outputs)).mapToObj(k -> lift(sums, -1, k)),
                parts.stream())
            .filter(lift -> !terms.isEmpty() && lift.scale().varies())
            .toList();
    ColumnFacts.Numbers time = hidden < 0 ? null : coder.columns().get(hidden).numbers();
    return time == null
        ? new KernelInputs(lifts, 0, 0)
        : new KernelInputs(lifts, coder.start(hidden), coder.start(hidden) + time.scale().width());
  }

  private static KernelInputs.Lift lift(List<AdditiveModel.Sums> sums, int term, int output) {
    double[] values =
        sums.stream().mapToDouble(row -> KernelInputs.Lift.of(row, term, output)).toArray();
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    return new KernelInputs.Lift(
        term,
        output,
        new NumberScale(
            range.getAverage(),
            Math.max(1e-9, Math.sqrt(StatUtils.populationVariance(values))),
            range.getAverage(),
            range.getMin(),
            range.getMax(),
            false,
            new double[0]));
  }
}
