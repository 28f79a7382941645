package sparkfastfood.solver;

import static java.lang.invoke.MethodType.methodType;

import breeze.linalg.DenseVector;
import breeze.linalg.DenseVector$;
import breeze.optimize.DiffFunction;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import scala.Tuple2;

/** Converts between Java's arrays and functions and Breeze's, on Scala 2.12 and 2.13 alike. */
final class BreezeFunctions {

  private BreezeFunctions() {}

  static DenseVector<Object> vector(double[] values) {
    return DenseVector$.MODULE$.apply$mDc$sp(values);
  }

  static double[] values(DenseVector<Object> vector) {
    return vector.copy$mcD$sp().data$mcD$sp();
  }

  /**
   * javac refuses any class or lambda for DiffFunction, whose {@code apply} methods differ only in
   * their return type. The JVM has no such rule, so this makes the lambda the way javac would.
   */
  @SuppressWarnings("unchecked")
  static DiffFunction<DenseVector<Object>> toBreeze(Differentiable function) {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodType calculate = methodType(Tuple2.class, Object.class);
    try {
      return (DiffFunction<DenseVector<Object>>)
          LambdaMetafactory.metafactory(
                  lookup,
                  "calculate",
                  methodType(DiffFunction.class, Differentiable.class),
                  calculate,
                  lookup.findStatic(
                      BreezeFunctions.class,
                      "calculate",
                      calculate.insertParameterTypes(0, Differentiable.class)),
                  calculate)
              .getTarget()
              .invoke(function);
    } catch (Throwable failure) {
      throw new LinkageError("This Breeze's DiffFunction is not the one expected.", failure);
    }
  }

  @SuppressWarnings("unchecked")
  static Tuple2<Object, DenseVector<Object>> calculate(Differentiable function, Object x) {
    double[] point = values((DenseVector<Object>) x);
    double[] gradient = new double[point.length];
    return new Tuple2<>(function.evaluate(point, gradient), vector(gradient));
  }
}
