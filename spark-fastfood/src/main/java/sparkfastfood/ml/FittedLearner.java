package sparkfastfood.ml;

import java.io.IOException;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.ml.rows.InputVectors;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.StageWriter;

/** What the two learners' models do alike. Programs should name {@link LearnerModel} instead. */
public interface FittedLearner extends LearnerModel, MLWritable {
  /** What was fitted. Not for users. */
  FittedState state();

  @Override
  default double fittedSigma() {
    return state().map().settings().sigma();
  }

  @Override
  default double fittedRegParam() {
    return state().machine().ridge();
  }

  @Override
  default int numCells() {
    return state().machine().numLeaves();
  }

  @Override
  default TrainingSummary summary() {
    return new TrainingSummary(state().machine(), state().phaseSeconds());
  }

  @Override
  default double kernelValue(Vector x, Vector y) {
    FeatureMap<?> map = state().map();
    double[] scales = state().machine().inputScales();
    return map.kernelValue(
        InputVectors.toRow(InputVectors.require(x, map)).scaled(scales),
        InputVectors.toRow(InputVectors.require(y, map)).scaled(scales));
  }

  @Override
  default KernelError kernelError(Dataset<?> data) {
    return KernelSettings.input(this)
        .kernelError(state().map(), state().machine().inputScales(), data);
  }

  /**
   * Writes the one file that {@code sparkfastfood.serve.Predictor} loads, in place of any that is
   * there.
   */
  default void export(String path) throws IOException {
    VectorExport.write((Transformer) this, path);
  }

  @Override
  default MLWriter write() {
    return new StageWriter(this, state());
  }
}
