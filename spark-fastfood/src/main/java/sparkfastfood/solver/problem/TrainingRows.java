package sparkfastfood.solver.problem;

import java.util.List;
import java.util.function.IntUnaryOperator;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.Simd;

/** The training examples, wherever they are. All that a solver may do is sum over them. */
@FunctionalInterface
public interface TrainingRows {
  double[] sum(FeatureMap<?> map, Pass pass, double[] argument);

  /** Examples held in this JVM, summed on its cores. */
  static TrainingRows of(List<Example> examples) {
    // The parts are the same on every machine, and so the sums are too.
    int parts = Math.max(1, Math.min(8, examples.size() / 1024));
    IntUnaryOperator start = part -> (int) ((long) examples.size() * part / parts);
    return (map, pass, argument) ->
        Cores.map(
                parts,
                part ->
                    pass.run(
                        map,
                        argument,
                        examples
                            .subList(start.applyAsInt(part), start.applyAsInt(part + 1))
                            .iterator()))
            .stream()
            .reduce(Pass::add)
            .orElseThrow();
  }

  /** These rows without some of them. */
  default TrainingRows without(List<Example> examples) {
    return (map, pass, argument) -> {
      double[] sum = sum(map, pass, argument);
      Simd.doubles().addScaled(of(examples).sum(map, pass, argument), -1, sum, sum.length);
      return sum;
    };
  }
}
