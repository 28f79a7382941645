package sparkfastfood.learn;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.KernelInputs;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Term;
import sparkfastfood.model.additive.Tokens;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.NumberScale;

/** Chooses the outputs of the additive model that become inputs of the kernel. */
final class StackedFeatures {
  private static final int ROWS = 2048;
  private static final int MAX_OUTPUTS = 16;
  private static final int MAX_TERMS = 6;

  /** A term with more slots than this says what the kernel's own values cannot. */
  private static final int FEW_SLOTS = 64;

  private StackedFeatures() {}

  /**
   * Takes the total score, the largest terms of many tokens, and the time's terms.
   *
   * @param hidden the time's column, if the kernel must not see the time itself; otherwise -1
   */
  static KernelInputs choose(
      FeatureEncoder encoder, CrossFit additive, List<TableInstance> sample, int hidden) {
    List<AdditiveModel.Sums> sums =
        Cores.each(
            sample.subList(0, Math.min(ROWS, sample.size())),
            row -> additive.forTraining(row.origin()).sums(row.fields()));
    int outputs = additive.withoutValidation().outputs();
    List<Term> terms = additive.withoutValidation().design().terms();
    List<KernelInputs.StackedFeature> parts =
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
                        .mapToObj(k -> stackedFeature(sums, t, k)))
            .sorted(Comparator.comparingDouble(stackedFeature -> -stackedFeature.scale().spread()))
            .limit(outputs == 1 ? MAX_TERMS : MAX_OUTPUTS)
            .toList();
    List<KernelInputs.StackedFeature> stackedFeatures =
        Stream.concat(
                IntStream.range(0, Math.min(MAX_OUTPUTS, outputs))
                    .mapToObj(k -> stackedFeature(sums, -1, k)),
                parts.stream())
            .filter(stackedFeature -> !terms.isEmpty() && stackedFeature.scale().varies())
            .toList();
    ColumnStats.Numbers time = hidden < 0 ? null : encoder.columns().get(hidden).numbers();
    return time == null
        ? new KernelInputs(stackedFeatures, 0, 0)
        : new KernelInputs(
            stackedFeatures, encoder.start(hidden), encoder.start(hidden) + time.scale().width());
  }

  private static KernelInputs.StackedFeature stackedFeature(
      List<AdditiveModel.Sums> sums, int term, int output) {
    double[] values =
        sums.stream()
            .mapToDouble(row -> KernelInputs.StackedFeature.of(row, term, output))
            .toArray();
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    return new KernelInputs.StackedFeature(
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
