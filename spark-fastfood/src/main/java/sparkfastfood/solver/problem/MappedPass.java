package sparkfastfood.solver.problem;

import java.util.Iterator;
import org.apache.commons.collections4.IteratorUtils;
import sparkfastfood.kernel.FeatureMap;

/** A pass over instances that are each changed first. */
record MappedPass(Pass pass, InstanceMap change) implements Pass {
  @Override
  public double[] run(FeatureMap<?> map, double[] argument, Iterator<Instance> instances) {
    return pass.run(map, argument, IteratorUtils.transformedIterator(instances, change::apply));
  }

  @Override
  public long resultLength(FeatureMap<?> map, double[] argument) {
    return pass.resultLength(map, argument);
  }
}
