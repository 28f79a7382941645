package sparkfastfood.kernel;

import java.util.List;
import java.util.function.Supplier;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Lanes;
import sparkfastfood.numeric.Simd;
import sparkfastfood.projection.LaneProjector;

/**
 * A radial kernel's batch with one row in each SIMD lane. Each tile is scored while it is in cache.
 */
final class LaneBatch<A> extends FeatureBatch<A> {
  /** Each lane's sums move into doubles this often, before single precision has lost much. */
  private static final int BATCHES_PER_DRAIN = 256;

  /**
   * What all the batches of a map share.
   *
   * @param centre taken from each row
   * @param toTurns what the row is then multiplied by
   * @param exact how many features of a {@link LowTermsKernel} come before the waves; otherwise 0
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record SharedState<A>(
      Lanes<A> lanes,
      Supplier<LaneProjector<A>> projectors,
      A radii,
      double largestRadius,
      double[] centre,
      double toTurns,
      int exact) {}

  private final FeatureMap<A> map;
  private final SharedState<A> waves;
  private final Lanes<A> lanes;
  private final LaneProjector<A> projector;
  private final double[] centred;
  private final A narrowed;
  private final A input;
  private final A features;

  /** For exact low terms: each row's constant term, times the waves' amplitude. */
  private final A constants;

  private final int pairs;
  private final double amplitude;
  private final A[] dots;
  private final A[] partial;
  private int undrained;

  LaneBatch(FeatureMap<A> map, SharedState<A> waves, int outputs) {
    super(map.loops(), map.width(), outputs);
    this.map = map;
    this.waves = waves;
    this.lanes = waves.lanes();
    this.projector = waves.projectors().get();
    this.centred = new double[map.settings().inputWidth()];
    this.narrowed = loops.allocate(centred.length);
    this.input = loops.allocate(map.settings().dimension() * lanes.count());
    this.features = loops.allocate(width * lanes.count());
    this.constants = loops.allocate(lanes.count());
    this.pairs = (width - waves.exact()) / 2;
    this.amplitude = Math.sqrt(1.0 / pairs);
    this.dots = loops.allocate(outputs, lanes.count());
    this.partial = loops.allocate(outputs, 0);
  }

  @Override
  public int capacity() {
    return lanes.count();
  }

  @Override
  public void compute(List<InputRow> rows, A[] weights, double[][] scores) {
    int wild = 0;
    for (int r = 0; r < rows.size(); r++) {
      wild |= load(rows.get(r), r) ? 0 : 1 << r;
    }
    for (A sum : dots) {
      loops.clear(sum);
    }
    int exact = waves.exact();
    for (int k = 0; exact > 0 && k < dots.length; k++) {
      lanes.addDots(features, weights[k], 0, exact, dots[k]);
    }
    for (int at = 0; at < pairs; at += projector.tile()) {
      int length = Math.min(projector.tile(), pairs - at);
      int cosAt = exact + at;
      A turns = projector.project(input, at);
      lanes.waves(turns, waves.radii(), at, amplitude, features, cosAt, cosAt + pairs, length);
      if (exact > 0) {
        lanes.subtractLowTerms(
            turns, waves.radii(), at, constants, features, cosAt, cosAt + pairs, length);
      }
      for (int k = 0; k < dots.length; k++) {
        lanes.addDots(features, weights[k], cosAt, length, dots[k]);
        lanes.addDots(features, weights[k], cosAt + pairs, length, dots[k]);
      }
    }
    for (; wild != 0; wild &= wild - 1) {
      int lane = Integer.numberOfTrailingZeros(wild);
      computeAlone(rows.get(lane), lane, weights);
    }
    for (int k = 0; k < dots.length; k++) {
      loops.widen(dots[k], 0, scores[k], 0, lanes.count());
    }
  }

  /** Puts the row in its lane, unless its angles could be too large for the batch's loops. */
  private boolean load(InputRow row, int lane) {
    row.writeTo(centred);
    Simd.doubles().addScaled(waves.centre(), -1, centred, centred.length);
    double norm = Math.sqrt(Simd.doubles().dot(centred, 0, centred, centred.length));
    if (!(norm * waves.toTurns() * waves.largestRadius() < lanes.largestAngle())) {
      return false;
    }
    loops.narrow(centred, 0, waves.toTurns(), narrowed, 0, centred.length);
    loops.spread(narrowed, 0, input, lane, lanes.count(), centred.length);
    if (waves.exact() > 0) {
      double inverseSigma = 2 * Math.PI * waves.toTurns();
      double constant = Math.exp(-Math.pow(norm * inverseSigma, 2) / 2);
      loops.set(constants, lane, amplitude * constant);
      loops.set(features, lane, constant);
      loops.narrow(centred, 0, constant * inverseSigma, narrowed, 0, centred.length);
      loops.spread(narrowed, 0, features, lanes.count() + lane, lanes.count(), centred.length);
    }
    return true;
  }

  private void computeAlone(InputRow row, int lane, A[] weights) {
    A alone = loops.convert(map.transform(row.indices(), row.values()));
    loops.spread(alone, 0, features, lane, lanes.count(), width);
    for (int k = 0; k < dots.length; k++) {
      loops.set(dots[k], lane, loops.dot(alone, 0, weights[k], width));
    }
  }

  @Override
  public void accumulate(double[][] factors) {
    for (int k = 0; k < dots.length; k++) {
      if (loops.length(partial[k]) == 0) {
        partial[k] = loops.allocate(width * lanes.count());
      }
      loops.narrow(factors[k], 0, 1, dots[k], 0, lanes.count());
      lanes.addScaled(features, dots[k], partial[k], width);
    }
    if (++undrained == BATCHES_PER_DRAIN) {
      drain();
    }
  }

  private void drain() {
    for (int k = 0; undrained > 0 && k < totals.length; k++) {
      lanes.drain(partial[k], totals[k]);
    }
    undrained = 0;
  }

  @Override
  public double[][] sums() {
    drain();
    return totals;
  }

  @Override
  public void copyColumns(A[] out, int column) {
    lanes.copyColumns(features, out, column, width);
  }
}
