package sparkfastfood.projection;

import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SplitMix64;

/**
 * A Gaussian matrix that is never stored: each entry is recomputed from a hash of its position. A
 * row costs its nonzeros times the directions, and no memory depends on the input width.
 */
final class HashedProjection implements Projection {
  private static final String KEY = "hashKey";
  private static final int TILE = 512;

  @Override
  public Law law() {
    return Law.GAUSSIAN;
  }

  @Override
  public int maxInputWidth() {
    return 1 << 30;
  }

  @Override
  public NamedArrays draw(Shape shape, RandomGenerator random) {
    return new NamedArrays().put(KEY, new int[] {random.nextInt(), random.nextInt()});
  }

  @Override
  public <A> Supplier<Projector<A>> open(Shape shape, NamedArrays arrays, Loops<A> loops) {
    int[] halves = arrays.ints(KEY);
    long key = ((long) halves[0] << Integer.SIZE) | Integer.toUnsignedLong(halves[1]);
    return () -> new HashedProjector<>(shape, key, loops);
  }

  private static final class HashedProjector<A> implements Projector<A> {
    /** The normal distribution's 65,536 quantiles, so that one hash gives four draws. */
    private static final float[] QUANTILES = quantiles();

    private final Shape shape;
    private final long key;
    private final Loops<A> loops;
    private final double[] sums = new double[TILE];
    private final A projections;
    private int @Nullable [] indices;
    private double[] values = {};
    private double scale;

    HashedProjector(Shape shape, long key, Loops<A> loops) {
      this.shape = shape;
      this.key = key;
      this.loops = loops;
      this.projections = loops.allocate(TILE);
    }

    private static float[] quantiles() {
      float[] quantiles = new float[1 << 16];
      for (int i = 0; i < quantiles.length; i++) {
        quantiles[i] = (float) (Math.sqrt(2) * Erf.erfInv((2 * i + 1.0) / quantiles.length - 1));
      }
      return quantiles;
    }

    @Override
    public int tile() {
      return TILE;
    }

    @Override
    public void load(
        int @Nullable [] indices, double[] values, double @Nullable [] centre, double scale) {
      if (centre != null) {
        throw new IllegalArgumentException("A hashed projection takes no centre.");
      }
      this.indices = indices;
      this.values = values;
      this.scale = scale / Math.sqrt(shape.dimension());
    }

    @Override
    public A project(int at) {
      int length = Math.min(TILE, Loops.padded(shape.count() - at));
      Arrays.fill(sums, 0);
      for (int k = 0; k < values.length; k++) {
        if (values[k] != 0) {
          addColumn(indices == null ? k : indices[k], values[k], at, length);
        }
      }
      loops.narrow(sums, 0, scale, projections, 0, length);
      return projections;
    }

    private void addColumn(int column, double value, int at, int length) {
      long columnKey = SplitMix64.hash(key, column);
      for (int i = 0; i < length; i += 4) {
        long bits = SplitMix64.hash(columnKey, at + i);
        sums[i] += value * QUANTILES[(char) bits];
        sums[i + 1] += value * QUANTILES[(char) (bits >>> 16)];
        sums[i + 2] += value * QUANTILES[(char) (bits >>> 32)];
        sums[i + 3] += value * QUANTILES[(char) (bits >>> 48)];
      }
    }
  }
}
