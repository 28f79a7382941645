package sparkfastfood.serve;

import java.util.List;
import java.util.Map;

/**
 * What a {@link Predictor} asks of either kind of model. With {@code strict}, a row must have
 * exactly the model's keys.
 */
sealed interface ServedModel permits ServedTable, ServedVectors {
  List<String> columns();

  /** Empty for a regression. */
  List<String> classes();

  /** The name of the model's input, which must be a single vector. */
  String vectorColumn();

  /** What Spark's prediction column holds. */
  double predict(Map<String, ?> row, boolean strict);

  /** The position of the predicted class. */
  int classify(Map<String, ?> row, boolean strict);

  double[] probabilities(Map<String, ?> row, boolean strict);
}
