package sparkfastfood.learn;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.model.KernelInputs;
import sparkfastfood.model.LinearMap;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.table.FeatureEncoder;

/** Turns a table's training rows into the kernel's instances, on whichever machine holds them. */
public record InstanceEncoder(
    FeatureEncoder encoder, CrossFit additive, KernelInputs inputs, @Nullable LinearMap metric)
    implements Serializable {
  public Instance encode(TableInstance row) {
    AdditiveModel.Sums sums = additive.forTraining(row.origin()).sums(row.fields());
    InputRow values = inputs.of(encoder, row.fields(), sums);
    return new Instance(
        metric == null ? values : metric.apply(values),
        row.label(),
        row.weight(),
        row.origin(),
        sums.scores());
  }
}
