package sparkfastfood.solver;

import static sparkfastfood.solver.BreezeFunctions.values;
import static sparkfastfood.solver.BreezeFunctions.vector;

import breeze.linalg.DenseVector;
import breeze.optimize.LBFGS;
import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import sparkfastfood.linalg.Matrices;
import sparkfastfood.solver.problem.Pass;

/** Minimises any smooth loss, by Breeze's L-BFGS in the preconditioner's variables. */
public final class QuasiNewton {
  private static final int MEMORY = 10;

  private QuasiNewton() {}

  /** The minimum of a function that needs no preconditioner. */
  public static double[] minimise(
      Differentiable function, double[] start, int maxIterations, double tolerance) {
    LBFGS<DenseVector<Object>> lbfgs =
        new LBFGS<>(maxIterations, MEMORY, tolerance, DenseVector.space_Double());
    return values(
        lbfgs
            .minimizeAndReturnState(BreezeFunctions.toBreeze(function), vector(start.clone()))
            .x());
  }

  static double[][] minimise(
      Smooth objective,
      Preconditioner preconditioner,
      double[][] start,
      Progress progress,
      int maxSteps) {
    Whitened function = new Whitened(objective, preconditioner, progress, start);
    DenseVector<Object> best = vector(new double[start.length * start[0].length]);
    // Breeze is given no limit and no tolerance, so that both minimisers stop by one rule.
    LBFGS<DenseVector<Object>> lbfgs = new LBFGS<>(-1, MEMORY, 0, DenseVector.space_Double());
    var states = lbfgs.iterations(BreezeFunctions.toBreeze(function), best);
    double promised = 0;
    boolean started = false;
    boolean failedLast = false;
    for (int step = 0; step <= maxSteps && !progress.isFinished(); step++) {
      var state = states.hasNext() ? states.next() : null;
      boolean failed =
          state == null
              || state.searchFailed()
              || (started && state.value() >= progress.objective());
      // After a failed search Breeze tries once more, with a fresh history.
      if (state == null || (failed && failedLast)) {
        progress.stall(promised);
        break;
      }
      started = true;
      failedLast = failed;
      if (!failed) {
        best = state.x();
        promised =
            Math.pow(MathArrays.safeNorm(values(state.grad())) / function.unit, 2)
                / 2
                / preconditioner.scale;
        // A resumed fit has its starting point on record.
        if (step > 0 || progress.history().length == 0) {
          progress.record(state.value(), promised);
        }
      }
    }
    return function.point(values(best));
  }

  private static final class Whitened implements Differentiable {
    private final Smooth objective;
    private final Preconditioner preconditioner;
    private final Progress progress;
    private final double[][] start;

    /** Breeze's first step has length 1, so that is made the length of Newton's. */
    private double unit = 1;

    private double[] last = {};
    private double lastValue;
    private double[] lastGradient = {};

    Whitened(Smooth objective, Preconditioner preconditioner, Progress progress, double[][] start) {

      this.objective = objective;
      this.preconditioner = preconditioner;
      this.progress = progress;
      this.start = start;
    }

    double[][] point(double[] whitened) {
      double[][] point =
          preconditioner.toPoint(
              Matrices.rows(MathArrays.scale(unit, whitened), start.length, start[0].length));
      for (int k = 0; k < point.length; k++) {
        Pass.add(point[k], start[k]);
      }
      return point;
    }

    /** Breeze asks again for the point that its line search ended on, which costs no pass. */
    @Override
    public double evaluate(double[] whitened, double[] gradient) {
      if (!Arrays.equals(whitened, last)) {
        Smooth.ValueAndGradient evaluation = objective.at(point(whitened));
        progress.countPass();
        lastValue = evaluation.value();
        lastGradient = Matrices.flatten(preconditioner.whitenGradient(evaluation.gradient()));
        double newton = MathArrays.safeNorm(lastGradient) / preconditioner.scale;
        unit = last.length == 0 && newton > 0 ? newton : unit;
        MathArrays.scaleInPlace(unit, lastGradient);
        last = whitened;
      }
      System.arraycopy(lastGradient, 0, gradient, 0, gradient.length);
      return lastValue;
    }
  }
}
