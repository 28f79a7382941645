package sparkfastfood.learn.holdout;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Example;

/**
 * Rows that judge, and a model's scores for each. It holds the one rule by which a part is kept.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Trial(Task task, double[] labels, double[] weights, List<double[]> scores) {
  private static final int STEPS = 20;

  public static Trial of(Task task, List<Example> rows, List<double[]> scores) {
    return new Trial(
        task,
        rows.stream().mapToDouble(Example::label).toArray(),
        rows.stream().mapToDouble(Example::weight).toArray(),
        scores);
  }

  public static Trial ofTable(Task task, List<Observation> rows, List<double[]> scores) {
    return new Trial(
        task,
        rows.stream().mapToDouble(Observation::label).toArray(),
        rows.stream().mapToDouble(Observation::weight).toArray(),
        scores);
  }

  /** Another model's on the same rows. */
  public Trial with(List<double[]> others) {
    return new Trial(task, labels, weights, others);
  }

  public double[] losses() {
    double[] losses = new double[labels.length];
    Arrays.setAll(losses, r -> weights[r] * task.lossAt(scores.get(r), labels[r]));
    return losses;
  }

  /** A share of the way to another model's scores. */
  public Trial towards(List<double[]> others, double share) {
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
   * How much to keep of a part that changes these scores to the given ones: the share with the
   * least loss, or all unless less is shown to be better, or 0 unless the part shows a gain.
   */
  public double trust(List<double[]> withPart) {
    double best =
        Descent.from(
                    STEPS / 2,
                    0,
                    step ->
                        step < 1 || step > STEPS / 2
                            ? Double.POSITIVE_INFINITY
                            : Gain.total(towards(withPart, 2.0 * step / STEPS).losses()))
                .position()
            * 2
            / STEPS;
    double[] whole = with(withPart).losses();
    double[] shrunk = best < 1 ? towards(withPart, best).losses() : whole;
    double share = Gain.isShown(whole, shrunk) ? best : (1 + best) / 2;
    return Gain.isShown(losses(), shrunk) ? share : 0;
  }
}
