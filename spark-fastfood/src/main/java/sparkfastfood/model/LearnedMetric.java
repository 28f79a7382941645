package sparkfastfood.model;

import java.io.Serializable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.SavedAs;
import sparkfastfood.table.InputLayout;

/**
 * A metric, and what its fit found of the inputs.
 *
 * @param learned whether validation preferred it to one shared scale
 * @param importances they add up to 1, unless no input varies
 */
public record LearnedMetric(
    @SavedAs("map") LinearMap map,
    @SavedAs("learned") boolean learned,
    @SavedAs("importances") InputRow importances,
    @SavedAs("layout") InputLayout layout)
    implements Serializable {}
