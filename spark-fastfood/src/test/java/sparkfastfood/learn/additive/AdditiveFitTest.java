package sparkfastfood.learn.additive;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.learn.TableFixture;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.model.additive.AdditiveModel;
import sparkfastfood.model.additive.Entries;
import sparkfastfood.numeric.FoldVector;

/** The additive fit's calculus, against finite differences and a dense solver. */
class AdditiveFitTest {
  private static final int FOLDS = FoldVector.SIZE;

  /** A fit in which every fold trains on the even rows, and validates on the odd ones. */
  private static final class Problem {
    final Task task;
    final Coefficients fit;
    final LocalRows rows;
    final List<TableInstance> instances;
    final double[][] design;

    Problem(String kind) {
      boolean classes = kind.endsWith("classes");
      TableFixture table =
          new TableFixture(
              400,
              1,
              classes,
              random -> {
                double x = random.nextGaussian();
                int group = random.nextInt(5);
                double score = 0.3 * x + 0.15 * group;
                double noisy = score + random.nextGaussian();
                Object label =
                    !classes
                        ? (Object) Math.exp(score + 0.3 * random.nextGaussian())
                        : noisy < 0.2
                            ? "low"
                            : noisy < 0.9 || kind.startsWith("two") ? "mid" : "high";
                return new Object[] {x, TableFixture.name(group), label};
              });
      this.instances = table.rows();
      this.task = table.task(classes ? Loss.LOGISTIC : Loss.named(kind));
      Terms terms =
          new Terms(
              table.columns(),
              TableInstance.fields(instances),
              Terms.Scope.FULL,
              -1,
              false,
              task.outputs());
      this.fit =
          new Coefficients(
              task, terms, terms.singles(), AdditiveTrainer.constant(task, instances), 1);
      this.rows =
          new LocalRows(
              task,
              fit.design,
              instances.size(),
              (from, to) ->
                  DesignBlock.of(
                      fit.design,
                      instances.subList(from, to),
                      1,
                      r -> (from + r) % 2 == 0 ? -1 : 0,
                      r -> (from + r) % 2 == 0 ? 0 : -1));
      this.design = new double[instances.size()][fit.design.slots()];
      for (int r = 0; r < design.length; r++) {
        Entries entries = new Entries();
        fit.design.write(instances.get(r).fields(), entries);
        for (int i = 0; i < entries.count(); i++) {
          design[r][entries.slots()[i]] += entries.values()[i];
        }
      }
    }

    /** The first fold's loss on the even or the odd rows, by dense arithmetic in doubles. */
    double loss(float[] weights, float[] direction, double step, int parity) {
      double loss = 0;
      for (int r = parity; r < design.length; r += 2) {
        double[] scores = new double[task.outputs()];
        for (int i = 0; i < weights.length; i += FOLDS) {
          scores[i / FOLDS % scores.length] +=
              design[r][i / fit.run] * (weights[i] + step * direction[i]);
        }
        loss += task.lossAt(scores, instances.get(r).label());
      }
      return loss;
    }

    double validationLoss() {
      Newton.minimise(fit, rows, 400, 1e-11);
      float[] weights = fit.toWeights(fit.values);
      return loss(weights, weights, 0, 1);
    }

    float[] random(long seed, double size) {
      Random random = new Random(seed);
      float[] vector = new float[fit.values.length];
      for (int i = 0; i < vector.length; i++) {
        vector[i] = (float) (size * random.nextGaussian());
      }
      return vector;
    }
  }

  private static double firstFoldDot(float[] direction, float[] other) {
    return IntStream.range(0, direction.length)
        .filter(i -> i % FOLDS == 0)
        .mapToDouble(i -> (double) direction[i] * other[i])
        .sum();
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "poisson", "tweedie", "gamma", "two classes", "three classes"})
  void theGradientMatchesFiniteDifferences(String kind) {
    Problem problem = new Problem(kind);
    float[] weights = problem.random(1, 0.3);
    float[] direction = problem.random(2, 1);
    double expected =
        (problem.loss(weights, direction, 1e-4, 0) - problem.loss(weights, direction, -1e-4, 0))
            / 2e-4;
    assertEquals(
        expected,
        firstFoldDot(direction, problem.rows.gradient(weights)),
        1e-3 * (1 + Math.abs(expected)));
  }

  /** Near zero weights no row is so wrong that its Hessian is raised. These links are canonical. */
  @ParameterizedTest
  @ValueSource(strings = {"squared", "poisson", "two classes", "three classes"})
  void theHessianProductMatchesFiniteDifferences(String kind) {
    Problem problem = new Problem(kind);
    float[] weights = problem.random(1, 0.05);
    float[] direction = problem.random(2, 1);
    double expected =
        (problem.loss(weights, direction, 1e-3, 0)
                - 2 * problem.loss(weights, direction, 0, 0)
                + problem.loss(weights, direction, -1e-3, 0))
            / 1e-6;
    problem.rows.gradient(weights);
    assertEquals(
        expected, firstFoldDot(direction, problem.rows.hessianTimes(direction)), 1e-3 * expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "two classes"})
  void theHypergradientMatchesFiniteDifferences(String kind) {
    Problem problem = new Problem(kind);
    Coefficients fit = problem.fit;
    problem.validationLoss();
    Newton newton = new Newton(fit, problem.rows);
    float[] adjoint = new float[fit.values.length];
    newton.approach(
        fit.fromWeights(problem.rows.validationGradient(fit.toWeights(fit.values))), adjoint, 100);
    double[][] gradients = PenaltyTuner.gradients(fit, newton.ridges(), adjoint);
    for (int group : IntStream.of(fit.groups).skip(1).distinct().toArray()) {
      fit.penalties[group] += 0.2;
      double above = problem.validationLoss();
      fit.penalties[group] -= 0.4;
      double expected = (above - problem.validationLoss()) / 0.4;
      fit.penalties[group] += 0.2;
      // The margin covers the difference's own error, and the floor on a wrong row's Hessian.
      assertEquals(expected, gradients[group][0], 0.005 + 0.05 * Math.abs(expected));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "poisson", "two classes"})
  void theFitMatchesADenseGlm(String kind) {
    Problem problem = new Problem(kind);
    Coefficients fit = problem.fit;
    int slots = fit.design.slots();
    RealMatrix basis = MatrixUtils.createRealMatrix(slots, slots);
    for (int j = 0; j < slots; j++) {
      float[] unit = new float[fit.values.length];
      unit[j * FOLDS] = 1;
      float[] weights = fit.toWeights(unit);
      basis.setColumn(j, IntStream.range(0, slots).mapToDouble(i -> weights[i * FOLDS]).toArray());
    }
    RealMatrix x = MatrixUtils.createRealMatrix(problem.design).multiply(basis);
    float[] ridges = fit.ridges();
    RealMatrix penalty =
        MatrixUtils.createRealDiagonalMatrix(
            IntStream.range(0, slots).mapToDouble(i -> ridges[i * FOLDS]).toArray());
    RealVector beta = new ArrayRealVector(slots);
    for (int step = 0; step < 12; step++) {
      RealMatrix hessian = penalty.copy();
      RealVector gradient = penalty.operate(beta);
      for (int r = 0; r < x.getRowDimension(); r += 2) {
        RealVector row = x.getRowVector(r);
        double score = row.dotProduct(beta);
        double y =
            (problem.instances.get(r).label() - problem.task.labelShift())
                / problem.task.labelScale();
        double mean =
            kind.equals("squared")
                ? score
                : kind.equals("poisson") ? Math.exp(score) : 1 / (1 + Math.exp(-score));
        double variance =
            kind.equals("squared") ? 1 : kind.equals("poisson") ? mean : mean * (1 - mean);
        gradient = gradient.add(row.mapMultiply(mean - y));
        hessian = hessian.add(row.outerProduct(row.mapMultiply(variance)));
      }
      beta = beta.subtract(new LUDecomposition(hessian).getSolver().solve(gradient));
    }

    Newton.minimise(fit, problem.rows, 200, 1e-10);
    AdditiveModel model = fit.folds().get(3);
    for (int r = 0; r < x.getRowDimension(); r += 2) {
      assertEquals(
          x.getRowVector(r).dotProduct(beta),
          model.sums(problem.instances.get(r).fields()).scores()[0],
          2e-3);
    }
  }
}
