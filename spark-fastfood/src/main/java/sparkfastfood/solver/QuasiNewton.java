package sparkfastfood.solver;

import static sparkfastfood.solver.BreezeFunctions.values;
import static sparkfastfood.solver.BreezeFunctions.vector;

import breeze.linalg.DenseVector;
import breeze.optimize.LBFGS;
import java.util.Arrays;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.numeric.Simd;

/** Minimises any smooth loss, by Breeze's L-BFGS in the preconditioner's variables. */
final class QuasiNewton {
  private static final int MEMORY = 10;

  private QuasiNewton() {}

  static double[][] minimise(
      Objective objective, Preconditioner preconditioner, Progress progress) {
    double[][] origin = objective.origin();
    Whitened function = new Whitened(objective, preconditioner, progress, origin.length);
    DenseVector<Object> best = vector(Matrices.flatten(origin));
    // Breeze is given no limit and no tolerance, so that both minimisers stop by one rule.
    LBFGS<DenseVector<Object>> lbfgs = new LBFGS<>(-1, MEMORY, 0, DenseVector.space_Double());
    var states = lbfgs.iterations(BreezeFunctions.toBreeze(function), best);
    double promised = 0;
    while (!progress.isFinished()) {
      var state = states.hasNext() ? states.next() : null;
      if (state == null
          || state.searchFailed()
          || (state.iter() > 0 && state.value() >= progress.objective())) {
        progress.stall(promised);
        break;
      }
      best = state.x();
      double[] gradient = values(state.grad());
      promised =
          Simd.doubles().dot(gradient, 0, gradient, gradient.length)
              / 2
              / objective.typicalCurvature();
      progress.record(state.value(), promised);
    }
    return function.point(values(best));
  }

  private static final class Whitened implements BreezeFunctions.Differentiable {
    private final Objective objective;
    private final Preconditioner preconditioner;
    private final Progress progress;
    private final int outputs;
    private double[] last = {};
    private double lastValue;
    private double[] lastGradient = {};

    Whitened(Objective objective, Preconditioner preconditioner, Progress progress, int outputs) {

      this.objective = objective;
      this.preconditioner = preconditioner;
      this.progress = progress;
      this.outputs = outputs;
    }

    double[][] point(double[] whitened) {
      return preconditioner.toPoint(Matrices.rows(whitened, outputs, whitened.length / outputs));
    }

    /** Breeze asks again for the point that its line search ended on, which costs no pass. */
    @Override
    public double evaluate(double[] whitened, double[] gradient) {
      if (!Arrays.equals(whitened, last)) {
        Objective.Evaluation evaluation = objective.at(point(whitened));
        progress.countPass();
        last = whitened;
        lastValue = evaluation.value();
        lastGradient = Matrices.flatten(preconditioner.whitenGradient(evaluation.gradient()));
      }
      System.arraycopy(lastGradient, 0, gradient, 0, gradient.length);
      return lastValue;
    }
  }
}
