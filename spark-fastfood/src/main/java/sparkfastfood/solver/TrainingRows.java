package sparkfastfood.solver;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;

/** The training examples, wherever they are. All that a solver may do is sum over them. */
@FunctionalInterface
public interface TrainingRows {
  double[] sum(FeatureMap<?> map, Pass pass, double[] argument);

  /** Examples held in this JVM, summed on its cores. */
  static TrainingRows of(List<Example> examples) {
    return (map, pass, argument) ->
        Parts.sum(
            examples.size(),
            (from, to) -> pass.run(map, argument, examples.subList(from, to).iterator()));
  }
}
