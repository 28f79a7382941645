package sparkfastfood.job.learn;

import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.ml.TableEncoderModel;

/**
 * What a learner is given.
 *
 * @param rows of {@link OwnColumns#INPUTS}, {@link OwnColumns#LABEL} and {@link OwnColumns#WEIGHT}
 */
record Problem(Dataset<Row> rows, TableSpec spec, TableEncoderModel encoder) {
  /** 0 for regression. */
  int classes() {
    return Objects.requireNonNull(spec.label()).classes().size();
  }
}
