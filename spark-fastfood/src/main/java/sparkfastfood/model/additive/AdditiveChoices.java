package sparkfastfood.model.additive;

import java.io.Serializable;
import sparkfastfood.numeric.SavedAs;

/**
 * What the fit of an additive model chose beside its terms, so that its weights can be solved again
 * on other rows. The family is in the model's response.
 *
 * @param logPenalties the ridge penalties' logarithms, by term and then by kind of coefficient, for
 *     rows whose mean weight is 1
 * @param stageWeight the share of the model that was kept, against the best constant
 * @param straight whether every curve is a straight line
 * @param time the column whose curve is a trend plus a random walk, or -1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record AdditiveChoices(
    @SavedAs("logPenalties") double[] logPenalties,
    @SavedAs("stageWeight") double stageWeight,
    @SavedAs("straight") boolean straight,
    @SavedAs("time") int time)
    implements Serializable {}
