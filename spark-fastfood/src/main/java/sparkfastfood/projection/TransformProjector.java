package sparkfastfood.projection;

import org.jtransforms.utils.CommonUtils;
import sparkfastfood.numeric.Loops;

/** A projector whose blocks go through JTransforms, in double whatever the precision. */
abstract class TransformProjector<A> extends PaddedProjector<A> {

  private final double[] signs;
  private final double[] signed;
  private final double[] result;
  private final A projections;

  TransformProjector(Shape shape, Loops<A> loops, double[] signs) {
    super(shape, loops);
    keepToOneThread();
    this.signs = signs;
    this.signed = new double[shape.dimension()];
    this.result = new double[shape.dimension()];
    this.projections = loops.allocate(shape.tile());
  }

  /** Spark already fills the cores, and JTransforms' own threads would hold up the JVM's exit. */
  static void keepToOneThread() {
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  /** Projects B x, which it may overwrite, on the block whose first direction is given. */
  abstract void projectBlock(double[] signedRow, int first, double[] out);

  @Override
  public final A project(int at) {
    int dimension = shape.dimension();
    for (int block = 0; block < lengthAt(at); block += dimension) {
      loops.widen(input, 0, signed, 0, dimension);
      for (int i = 0; i < dimension; i++) {
        signed[i] *= signs[at + block + i];
      }
      projectBlock(signed, at + block, result);
      loops.narrow(result, 0, 1, projections, block, dimension);
    }
    return projections;
  }
}
