package sparkfastfood.benchmarks.baseline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.apache.commons.math3.util.MathArrays;
import org.apache.spark.sql.Row;

/** Ridge on the features L⁻¹ k(Z, x), for random training rows Z with L Lᵀ = k(Z, Z). */
public record Nystroem(ExactKernel kernel, int landmarks, long seed) implements Baseline {
  private static final int BATCH = 4096;

  /** Keeps k(Z, Z) positive definite under rounding, also where landmarks repeat. */
  private static final double JITTER = 1e-10;

  @Override
  public Baseline.Prepared prepare(List<Row> training, List<Row> test, double sigma) {
    List<Row> shuffled = new ArrayList<>(training);
    Collections.shuffle(shuffled, new Random(seed));
    Matrix chosen = Ridge.inputs(shuffled.subList(0, Math.min(landmarks, training.size())));
    Matrix factor = kernel.between(chosen, chosen, sigma).cholesky(JITTER).orElseThrow();
    Function<List<Row>, Matrix> featurize =
        rows -> factor.solve(kernel.between(chosen, Ridge.inputs(rows), sigma));

    double mean = Ridge.meanLabel(training);
    Matrix gram = Matrix.zeros(factor.rows(), factor.rows());
    double[] targets = new double[factor.rows()];
    for (int first = 0; first < training.size(); first += BATCH) {
      List<Row> batch = training.subList(first, Math.min(training.size(), first + BATCH));
      Matrix features = featurize.apply(batch);
      gram.addOuterProducts(features);
      targets =
          MathArrays.ebeAdd(
              targets, features.times(Matrix.of(batch.size(), Ridge.labels(batch, mean))).values());
    }
    return Ridge.prepared(gram, targets, featurize.apply(test), Ridge.labels(test, mean));
  }
}
