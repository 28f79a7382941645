package sparkfastfood.learn.holdout;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Instance;

/** Validation rows, and a model's scores for each. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ValidationScores(
    Task task, double[] labels, double[] weights, List<double[]> scores) {
  private static final int STEPS = 20;

  public static ValidationScores of(Task task, List<Instance> rows, List<double[]> scores) {
    return new ValidationScores(
        task,
        rows.stream().mapToDouble(Instance::label).toArray(),
        rows.stream().mapToDouble(Instance::weight).toArray(),
        scores);
  }

  public static ValidationScores ofTable(
      Task task, List<TableInstance> rows, List<double[]> scores) {
    return new ValidationScores(
        task,
        rows.stream().mapToDouble(TableInstance::label).toArray(),
        rows.stream().mapToDouble(TableInstance::weight).toArray(),
        scores);
  }

  /** Another model's on the same rows. */
  public ValidationScores with(List<double[]> others) {
    return new ValidationScores(task, labels, weights, others);
  }

  public double[] losses() {
    double[] losses = new double[labels.length];
    Arrays.setAll(losses, r -> weights[r] * task.lossAt(scores.get(r), labels[r]));
    return losses;
  }

  /** A share of the way to another model's scores. */
  public ValidationScores towards(List<double[]> others, double share) {
    return with(
        IntStream.range(0, labels.length)
            .mapToObj(
                r -> {
                  double[] between = scores.get(r).clone();
                  for (int k = 0; k < between.length; k++) {
                    between[k] += share * (others.get(r)[k] - between[k]);
                  }
                  return between;
                })
            .toList());
  }

  /**
   * The shrinkage for a stage that changes these scores to the given ones. It is 0 unless the stage
   * gains significantly. Otherwise it is the share with the least loss if that is significantly
   * better than 1, and else half way between the two.
   */
  public double stageWeight(List<double[]> withPart) {
    double best =
        LineSearch.from(
                    STEPS / 2,
                    0,
                    step ->
                        step < 1 || step > STEPS / 2
                            ? Double.POSITIVE_INFINITY
                            : PairedTest.total(towards(withPart, 2.0 * step / STEPS).losses()))
                .position()
            * 2
            / STEPS;
    double[] whole = with(withPart).losses();
    double[] shrunk = best < 1 ? towards(withPart, best).losses() : whole;
    double share = PairedTest.isSignificant(whole, shrunk) ? best : (1 + best) / 2;
    return PairedTest.isSignificant(losses(), shrunk) ? share : 0;
  }
}
