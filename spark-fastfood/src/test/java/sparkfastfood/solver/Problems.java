package sparkfastfood.solver;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.Trainer;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.learn.local.LocalModelSettings;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/** Small problems, and their solutions by plain dense algebra. */
public final class Problems {
  private Problems() {}

  public static double[] point(Random random) {
    return random.doubles(3, -1, 1).toArray();
  }

  public static double curve(double[] x) {
    return 5 + Math.sin(3 * x[0]) * x[1] + x[2];
  }

  public static List<Instance> noisyCurve(int rows, long seed) {
    Random random = new Random(seed);
    return Stream.generate(() -> point(random))
        .limit(rows)
        .map(
            x ->
                new Instance(
                    InputRow.dense(x),
                    curve(x) + 0.1 * random.nextGaussian(),
                    0.5 + random.nextDouble()))
        .toList();
  }

  public static KernelMachine regress(
      TrainingData data,
      MapSettings settings,
      double ridge,
      boolean fitIntercept,
      boolean withVariance) {
    return new Trainer(
            new KernelTrainer(settings, OptionalDouble.of(ridge), 200, 1e-12),
            withVariance ? 2048 : 0,
            LocalModelSettings.NONE)
        .fit(data, data.summary().regression(fitIntercept));
  }

  public static double[] solve(double[][] matrix, double[] right) {
    return new LUDecomposition(MatrixUtils.createRealMatrix(matrix), 0)
        .getSolver()
        .solve(MatrixUtils.createRealVector(right))
        .toArray();
  }

  /** Kernel ridge with an unpenalised intercept, from its bordered system of one equation a row. */
  public static ToDoubleFunction<double[]> kernelRidge(
      List<Instance> instances,
      UnaryOperator<double[]> stackedFeature,
      ToDoubleBiFunction<double[], double[]> kernel,
      double ridge,
      boolean fitIntercept) {
    int n = instances.size();
    double total = Instance.totalWeight(instances);
    List<double[]> rows =
        instances.stream().map(instance -> stackedFeature.apply(instance.row().values())).toList();
    double[][] system = new double[n + 1][n + 1];
    double[] labels = new double[n + 1];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        system[i][j] = kernel.applyAsDouble(rows.get(i), rows.get(j));
      }
      system[i][i] += ridge * total / instances.get(i).weight();
      system[i][n] = fitIntercept ? 1 : 0;
      system[n][i] = system[i][n];
      labels[i] = instances.get(i).label();
    }
    system[n][n] = fitIntercept ? 0 : 1;
    double[] dual = solve(system, labels);
    return x -> {
      double[] stackedValues = stackedFeature.apply(x);
      return dual[n]
          + IntStream.range(0, n)
              .mapToDouble(i -> dual[i] * kernel.applyAsDouble(rows.get(i), stackedValues))
              .sum();
    };
  }
}
