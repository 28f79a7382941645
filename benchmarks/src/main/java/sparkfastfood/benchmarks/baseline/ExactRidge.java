package sparkfastfood.benchmarks.baseline;

import java.util.List;
import org.apache.spark.sql.Row;

/** Solves with the whole kernel matrix, in time cubic in the rows. */
public record ExactRidge(ExactKernel kernel) implements Baseline {
  @Override
  public Baseline.Prepared prepare(List<Row> training, List<Row> test, double sigma) {
    Matrix inputs = Ridge.inputs(training);
    double mean = Ridge.meanLabel(training);
    return Ridge.prepared(
        kernel.between(inputs, inputs, sigma),
        Ridge.labels(training, mean),
        kernel.between(inputs, Ridge.inputs(test), sigma),
        Ridge.labels(test, mean));
  }
}
