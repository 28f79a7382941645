package sparkfastfood.solver;

import sparkfastfood.linalg.Matrices;
import sparkfastfood.numeric.Simd;

/**
 * A change of variables that makes the objective's Hessian close to the identity. It whitens the
 * weights, and parts the intercept from them by centring the features.
 */
public final class Preconditioner {
  private final Curvature.InverseRoot root;
  private final double[] centre;
  private final boolean fitIntercept;

  /** The whitened Hessian is about this times the identity. */
  final double scale;

  Preconditioner(Curvature curvature, double shift, double scale, boolean fitIntercept) {
    this.scale = scale;
    this.root = curvature.inverseRoot(shift);
    this.centre = curvature.centre();
    this.fitIntercept = fitIntercept;
  }

  /** From the new variables to weights and intercepts. */
  double[][] toPoint(double[][] whitened) {
    double[][] point = Matrices.copy(whitened);
    root.times(point);
    for (double[] row : point) {
      row[centre.length] -= Simd.doubles().dot(centre, 0, row, centre.length);
    }
    return point;
  }

  /** From a gradient in the weights and intercepts to one in the new variables. */
  double[][] whitenGradient(double[][] gradient) {
    double[][] whitened = Matrices.copy(gradient);
    for (double[] row : whitened) {
      if (fitIntercept) {
        Simd.doubles().addScaled(centre, -row[centre.length], row, centre.length);
      } else {
        row[centre.length] = 0;
      }
    }
    root.transposeTimes(whitened);
    return whitened;
  }
}
