package sparkfastfood.learn.wide;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.MathArrays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.LandmarkGram;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.DriverMemory;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.LineSearch;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.model.Convergence;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.Precision;
import sparkfastfood.solver.Objective;
import sparkfastfood.solver.Progress;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.solver.problem.TrainingRows;

/** Fits a kernel's weights, once σ is chosen, on the basis that the data can afford. */
final class BasisTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(BasisTrainer.class);
  private static final Logger PASSES = LoggerFactory.getLogger(Progress.class);

  /** Passes are costly here, and the test error settles long before the objective does. */
  private static final double ROUGH_TOLERANCE = 2e-3;

  private static final int LAST_WIDTH = 1 << 15;

  /** Twice the random features must remove this share of the loss, for there to be twice more. */
  private static final double WORTH_DOUBLING = 0.01;

  private static final int TRIAL_LANDMARKS = 768;

  private final WideSettings settings;
  private final MapSettings kernel;
  private final TrainingData data;
  private final Task task;
  private final Holdout holdout;

  /** The task's loss is the one to fit under, and the map's σ is set. */
  BasisTrainer(
      WideSettings settings, MapSettings kernel, TrainingData data, Task task, Holdout holdout) {
    this.settings = settings;
    this.kernel = kernel;
    this.data = data;
    this.task = task;
    this.holdout = holdout;
  }

  /** The loss is that of a fit on the validation rows, by which random features are widened. */
  BasisFit fit(int landmarks, double ridge, ToDoubleFunction<BasisFit> loss) {
    if (landmarks == 0) {
      return settings.width() > 0 || settings.basis() == Basis.AUTO
          ? random(settings.features(data, task), ridge)
          : widening(ridge, loss);
    }
    Phase.FITTING.start();
    LOG.info(
        String.format(
            Locale.ROOT,
            "Fitting %d rows with kernel %s, sigma %.4g, regParam %.3g, on %d landmarks",
            data.summary().rows(),
            kernel.kernel(),
            kernel.sigma(),
            ridge,
            landmarks));
    long bytes = kernel.precision() == Precision.FLOAT ? Float.BYTES : Double.BYTES;
    DriverMemory.require(
        bytes * landmarks * landmarks / 2 + 5L * Double.BYTES * landmarks * task.outputs(),
        "numComponents");
    if (data.sampleIsComplete()
        && landmarks == data.sample().size()
        && task.loss() == Loss.SQUARED) {
      // The validation rows come last, so that the factor's leading block is that of the others.
      List<Instance> rows =
          data.sample().stream()
              .sorted(Comparator.comparing(row -> holdout.isHeldOut(row.origin())))
              .toList();
      return exact(FeatureMap.ofLandmarks(kernel, Instance.rows(rows)), rows, ridge);
    }
    // The validation rows have the least keys, and as landmarks they would flatter the fit.
    List<Instance> sample = data.sample();
    return nystrom(
        FeatureMap.ofLandmarks(
            kernel, Instance.rows(sample.subList(sample.size() - landmarks, sample.size()))),
        ridge);
  }

  private <A> BasisFit exact(FeatureMap<A> map, List<Instance> rows, double ridge) {
    double total = Instance.totalWeight(rows);
    ExactSolver<A> solver =
        new ExactSolver<>(
            LandmarkGram.factor(map, r -> ridge * total / rows.get(r).weight()),
            map.loops(),
            task,
            rows);
    int fitted = (int) rows.stream().filter(row -> !holdout.isHeldOut(row.origin())).count();
    double[][] point = solver.point(rows.size());
    double start =
        rows.stream()
            .mapToDouble(
                row ->
                    row.weight()
                        / total
                        * task.lossAt(Arrays.copyOf(row.offsets(), task.outputs()), row.label()))
            .sum();
    return new BasisFit(
        map,
        point,
        fitted == rows.size() ? point : solver.point(fitted),
        ridge,
        new Convergence(1, inUnits(start, ridge * solver.leastObjective()), true));
  }

  private double[] inUnits(double... objectives) {
    return MathArrays.scale(task.labelScale() * task.labelScale(), objectives);
  }

  private BasisFit nystrom(FeatureMap<?> map, double ridge) {
    NystromSolver<?> solver = new NystromSolver<>(map, task, ridge);
    Progress first = progress(settings.kernel().maxIterations());
    double weight = data.summary().weight();
    double[][] partial =
        solver.minimise(holdout.withoutValidation(data.rows()), weight, solver.origin(), first);
    long heldOut = data.sample().stream().filter(row -> holdout.isHeldOut(row.origin())).count();
    // A few rows more at random would not repay the passes.
    boolean enough =
        heldOut == 0 || (holdout.use() == Holdout.Use.ROWS && heldOut < 0.03 * data.distinctRows());
    Progress second = progress(settings.kernel().maxIterations());
    double[][] whole = enough ? partial : solver.minimise(data.rows(), weight, partial, second);
    Progress last = enough ? first : second;
    return new BasisFit(
        map,
        solver.toKernelWeights(whole),
        solver.toKernelWeights(partial),
        ridge,
        new Convergence(
            first.passes() + second.passes(), inUnits(last.history()), last.converged()));
  }

  private Progress progress(int iterations) {
    return new Progress(
        iterations,
        tolerance(),
        now ->
            PASSES.info(
                String.format(
                    Locale.ROOT,
                    "Pass %d: objective %.6g",
                    now.passes(),
                    inUnits(now.objective())[0])));
  }

  private double tolerance() {
    return settings.keepsTolerance() ? settings.kernel().tolerance() : ROUGH_TOLERANCE;
  }

  private BasisFit widening(double ridge, ToDoubleFunction<BasisFit> loss) {
    long most =
        Math.max(256, Math.min(LAST_WIDTH, settings.mostFeatures(task) - kernel.inputWidth()));
    int width = (int) Math.min(settings.features(data, task), most);
    BasisFit best = random(width, ridge);
    double least = loss.applyAsDouble(best);
    for (boolean pays = !Double.isNaN(least); pays && 2L * width <= most; ) {
      width *= 2;
      BasisFit wider = random(width, ridge);
      double own = loss.applyAsDouble(wider);
      pays = own < (1 - WORTH_DOUBLING) * least;
      best = own < least ? wider : best;
      least = own;
    }
    return best;
  }

  private BasisFit random(int features, double ridge) {
    return random(settings.randomMap(kernel, data, features), ridge);
  }

  BasisFit random(MapSettings map, double ridge) {
    KernelTrainer trainer =
        new KernelTrainer(
            map, OptionalDouble.of(ridge), settings.kernel().maxIterations(), tolerance());
    trainer.requireRoom(data.summary().rows(), task, 0);
    KernelTrainer.Solution solution =
        trainer.solve(data, task, new KernelTrainer.Choice(map, ridge));
    return new BasisFit(
        solution.map(),
        solution.point(),
        holdout.equals(Holdout.NONE) ? solution.point() : solution.withoutValidation(holdout),
        ridge,
        solution.machine(solution.point(), null, null).convergence());
  }

  /** The best penalty under a loss that is not squared, from small fits that start at a guess. */
  double penalty(double guess, List<Instance> fitted, List<Instance> validation) {
    FeatureMap<?> map =
        FeatureMap.ofLandmarks(
            kernel, Instance.rows(fitted.subList(0, Math.min(TRIAL_LANDMARKS, fitted.size()))));
    return guess
        * Math.pow(
            8,
            LineSearch.from(
                    0,
                    5e-3,
                    step -> {
                      if (Math.abs(step) > 3) {
                        return Double.POSITIVE_INFINITY;
                      }
                      NystromSolver<?> solver =
                          new NystromSolver<>(map, task, guess * Math.pow(8, step) / fitted.size());
                      double[][] point =
                          solver.minimise(
                              TrainingRows.of(fitted),
                              Instance.totalWeight(fitted),
                              solver.origin(),
                              new Progress(30, 1e-3, ignored -> {}));
                      return Objective.over(validation, map, task, 0)
                          .at(solver.toKernelWeights(point))
                          .value();
                    })
                .position());
  }
}
