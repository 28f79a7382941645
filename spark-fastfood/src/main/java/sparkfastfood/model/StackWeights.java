package sparkfastfood.model;

import java.io.Serializable;
import sparkfastfood.numeric.SavedAs;

/**
 * How a wide kernel was stacked with the rest. But for the offsets' weight, these are already
 * multiplied into the model's own weights, and are kept so that it can be refitted.
 *
 * @param prior the weight of the classes' log shares
 * @param ownLoss whether the kernel was fitted under the task's loss, and not by least squares
 * @param penalty the kernel's λ times the number of rows
 * @param linearPenalty the same for the linear model
 */
public record StackWeights(
    @SavedAs("offsets") double offsets,
    @SavedAs("kernel") double kernel,
    @SavedAs("linear") double linear,
    @SavedAs("prior") double prior,
    @SavedAs("ownLoss") boolean ownLoss,
    @SavedAs("penalty") double penalty,
    @SavedAs("linearPenalty") double linearPenalty)
    implements Serializable {}
