package sparkfastfood.numeric;

/** A family of polynomials: P₀ = 1, P₋₁ = 0 and Pₖ₊₁(t) = rise[k] t Pₖ(t) + fall[k] Pₖ₋₁(t). */
public final class Recurrence {
  final double[] rise;
  final double[] fall;

  public Recurrence(double[] rise, double[] fall) {
    this.rise = rise.clone();
    this.fall = fall.clone();
  }

  /** The member of the given degree at t. */
  public double value(int degree, double t) {
    double before = 0;
    double current = 1;
    for (int k = 0; k < degree; k++) {
      double next = rise[k] * t * current + fall[k] * before;
      before = current;
      current = next;
    }
    return current;
  }
}
