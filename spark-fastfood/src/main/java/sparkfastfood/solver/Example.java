package sparkfastfood.solver;

import java.io.Serializable;
import java.util.List;
import sparkfastfood.numeric.InputRow;

/** A training row, with a positive weight. */
public record Example(InputRow row, double label, double weight) implements Serializable {
  public static double totalWeight(List<Example> examples) {
    return examples.stream().mapToDouble(Example::weight).sum();
  }

  public static List<InputRow> rows(List<Example> examples) {
    return examples.stream().map(Example::row).toList();
  }
}
