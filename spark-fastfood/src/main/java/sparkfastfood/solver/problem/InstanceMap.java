package sparkfastfood.solver.problem;

import java.io.Serializable;
import java.util.function.UnaryOperator;

/** Changes an instance on whichever machine holds it. */
public interface InstanceMap extends UnaryOperator<Instance>, Serializable {}
