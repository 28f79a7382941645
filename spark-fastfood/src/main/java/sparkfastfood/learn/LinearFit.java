package sparkfastfood.learn;

import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.additive.CrossFit;
import sparkfastfood.model.Response;
import sparkfastfood.model.StackedModel;

/**
 * The linear baseline, with the folds that score any row as if it were new.
 *
 * @param vectors the linear model of any wide vectors, which the folds lack
 */
record LinearFit(
    StackedModel stacked,
    Response response,
    CrossFit folds,
    ResidualKernelTrainer.@Nullable ResidualFit vectors) {}
