package sparkfastfood.solver;

/** Returns a function's value at a point, and fills in the gradient. */
public interface Differentiable {
  double evaluate(double[] point, double[] gradient);
}
