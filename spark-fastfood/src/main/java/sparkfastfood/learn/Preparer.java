package sparkfastfood.learn;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.holdout.Observation;
import sparkfastfood.model.KernelInputs;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.table.TableCoder;

/** Turns a table's training rows into the kernel's examples, on whichever machine holds them. */
public record Preparer(
    TableCoder coder, CrossFit base, KernelInputs inputs, @Nullable LinearMap metric)
    implements Serializable {
  public Example prepare(Observation row) {
    AdditiveModel.Sums sums = base.forTraining(row.origin()).sums(row.cells());
    InputRow values = inputs.of(coder, row.cells(), sums);
    return new Example(
        metric == null ? values : metric.apply(values),
        row.label(),
        row.weight(),
        row.origin(),
        sums.scores());
  }
}
