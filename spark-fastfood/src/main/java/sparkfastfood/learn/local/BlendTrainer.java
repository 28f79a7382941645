package sparkfastfood.learn.local;

import java.util.List;
import java.util.stream.IntStream;
import sparkfastfood.learn.holdout.PairedTest;
import sparkfastfood.learn.holdout.ValidationScores;
import sparkfastfood.model.Blend;
import sparkfastfood.model.Loss;
import sparkfastfood.solver.QuasiNewton;

/** Fits a {@link Blend} on the validation rows. */
final class BlendTrainer {
  /** A prior on the default coefficients, about as strong as one row. */
  private static final double PRIOR = 0.5;

  private BlendTrainer() {}

  /** The blend of least loss, given the global and the local models' outputs on the same rows. */
  static Blend fit(ValidationScores global, List<double[]> locals) {
    Loss loss = global.task().loss();
    Blend plain = Blend.plain(loss);
    double[] start = plain.coefficients();
    List<double[][]> terms =
        IntStream.range(0, locals.size())
            .mapToObj(r -> plain.terms(global.scores().get(r), locals.get(r)))
            .toList();
    // The squared losses have the labels' units, so the mean loss of a row sets the prior's.
    double unit = PairedTest.total(global.losses()) / locals.size();
    if (!(unit > 0)) {
      return plain;
    }
    double[] targets = new double[global.task().outputs()];
    return new Blend(
        loss,
        QuasiNewton.minimise(
            (point, gradient) -> {
              double value = 0;
              for (int m = 0; m < point.length; m++) {
                gradient[m] = PRIOR * (point[m] - start[m]);
                value += gradient[m] * (point[m] - start[m]) / 2;
              }
              for (int r = 0; r < terms.size(); r++) {
                double[] scores = global.scores().get(r).clone();
                Blend.add(terms.get(r), point, scores);
                global.task().targets(global.labels()[r], targets);
                double share = global.weights()[r] / unit;
                value += share * loss.differentiate(scores, targets);
                for (int m = 0; m < point.length; m++) {
                  for (int k = 0; k < scores.length; k++) {
                    gradient[m] += share * scores[k] * terms.get(r)[m][k];
                  }
                }
              }
              return value;
            },
            start,
            40,
            1e-6));
  }
}
