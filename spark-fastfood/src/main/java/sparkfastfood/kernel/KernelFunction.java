package sparkfastfood.kernel;

import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.math3.random.RandomGenerator;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;

/** A kernel with its settings: its exact value, and the features that estimate it. */
interface KernelFunction {
  /** The name of the array that, where there is one, is subtracted from every row. */
  String CENTRE = "centre";

  double value(InputRow x, InputRow y);

  /**
   * Draws the directions and whatever else the features need.
   *
   * @param sample rows of the data; may be empty for a radial kernel
   */
  NamedArrays draw(RandomGenerator random, List<InputRow> sample);

  /** Prepares what was drawn for use. Each thread takes a featurizer of its own. */
  <A> Supplier<Featurizer<A>> open(NamedArrays arrays, Loops<A> loops);

  /** The longest row whose features are sure to be finite. */
  double largestNorm();
}
