package sparkfastfood.ml;

import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import sparkfastfood.kernel.KernelError;

/** What every fitted model tells of its kernel. */
public interface KernelModel extends KernelParams {
  /** The width of the input rows. */
  int numFeatures();

  /** The length scale in use, whether given or chosen; NaN for a kernel that has none. */
  double fittedSigma();

  /** The exact kernel value, which the dot product of two rows' features estimates. */
  double kernelValue(Vector x, Vector y);

  /** Compares that estimate with the exact value on about 2,000 pairs of the given rows. */
  KernelError kernelError(Dataset<?> data);
}
