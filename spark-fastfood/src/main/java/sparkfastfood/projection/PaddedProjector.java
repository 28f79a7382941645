package sparkfastfood.projection;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.Loops;

/** A projector that works on the dense row, padded with zeros to D and repeated to fill a tile. */
abstract class PaddedProjector<A> implements Projector<A> {
  final Shape shape;
  final Loops<A> loops;
  final A input;
  private final double[] dense;

  PaddedProjector(Shape shape, Loops<A> loops) {
    this.shape = shape;
    this.loops = loops;
    this.input = loops.allocate(shape.tile());
    this.dense = new double[shape.inputWidth()];
  }

  @Override
  public final int tile() {
    return shape.tile();
  }

  @Override
  public final void load(
      int @Nullable [] indices, double[] values, double @Nullable [] centre, double scale) {
    double[] row = values;
    if (indices != null) {
      Arrays.fill(dense, 0);
      for (int k = 0; k < indices.length; k++) {
        dense[indices[k]] = values[k];
      }
      row = dense;
    }
    if (centre != null) {
      for (int i = 0; i < dense.length; i++) {
        dense[i] = row[i] - centre[i];
      }
      row = dense;
    }
    loops.narrow(row, 0, scale, input, 0, dense.length);
    repeatBlock(input);
  }

  /** Fills a tile with copies of its first block. */
  final void repeatBlock(A tile) {
    for (int filled = shape.dimension(); filled < shape.tile(); filled *= 2) {
      System.arraycopy(tile, 0, tile, filled, filled);
    }
  }

  /** The length of the tile that starts at the given direction: the last may be short. */
  final int lengthAt(int at) {
    return Math.min(shape.tile(), shape.paddedCount() - at);
  }
}
