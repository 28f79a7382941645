package sparkfastfood.model;

import java.io.Serializable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.InputLayout;

/**
 * A metric, and what its fit found of the inputs.
 *
 * @param learned whether validation preferred it to one shared scale
 * @param importances they add up to 1, unless no input varies
 */
public record LearnedMetric(
    LinearMap map, boolean learned, InputRow importances, InputLayout layout)
    implements Serializable {}
