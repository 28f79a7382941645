package sparkfastfood.learn.wide;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Convergence;
import sparkfastfood.solver.BatchScorer;
import sparkfastfood.solver.problem.Instance;

/**
 * A kernel's weights on all the rows, and on all but the validation rows.
 *
 * @param point for each output, its weights and then its intercept
 * @param ridge λ
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record BasisFit(
    FeatureMap<?> map,
    double[][] point,
    double[][] withoutValidation,
    double ridge,
    Convergence convergence) {

  /** Each row's outputs from the fit that has not seen it, without its offsets. */
  List<double[]> scores(List<Instance> validation) {
    return Cores.inParts(
            validation,
            part ->
                BatchScorer.scores(
                    map,
                    withoutValidation,
                    part.stream()
                        .map(row -> new Instance(row.row(), row.label(), row.weight()))
                        .toList()))
        .stream()
        .flatMap(List::stream)
        .toList();
  }
}
