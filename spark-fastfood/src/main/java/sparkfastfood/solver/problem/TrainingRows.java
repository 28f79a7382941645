package sparkfastfood.solver.problem;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.linalg.Cores;

/** The training rows, wherever they are. All that a solver may do is sum over them. */
@FunctionalInterface
public interface TrainingRows {
  double[] sum(FeatureMap<?> map, Pass pass, double[] argument);

  /** The same rows, each changed as a pass reaches it. */
  default TrainingRows mapped(InstanceMap change) {
    return (map, pass, argument) -> sum(map, new MappedPass(pass, change), argument);
  }

  /** Instances held in this JVM, summed on its cores. */
  static TrainingRows of(List<Instance> instances) {
    return (map, pass, argument) ->
        Cores.inParts(instances, part -> pass.run(map, argument, part.iterator())).stream()
            .reduce(Pass::add)
            .orElseThrow();
  }
}
