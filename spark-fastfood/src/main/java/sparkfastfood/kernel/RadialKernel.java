package sparkfastfood.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Lanes;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.projection.LaneProjector;
import sparkfastfood.projection.Projection;
import sparkfastfood.projection.Projector;
import sparkfastfood.projection.Shape;

/**
 * A kernel of r = ‖x - y‖/σ alone. Its features are a cosine and a sine for each frequency, which
 * is a direction times a radius over σ: all the cosines, then all the sines. An odd width ends with
 * one more cosine, of random phase.
 */
abstract class RadialKernel implements KernelFunction {
  static final String RADII = "radii";
  private static final String PHASE = "phase";

  /** Heavy tails can overflow. At this radius the phase is random for any r above 1e-11. */
  private static final double LARGEST_RADIUS = 1e12;

  final MapSettings settings;
  private final Shape shape;
  private final Projection projection;

  RadialKernel(MapSettings settings) {
    this.settings = settings;
    this.shape = new Shape(settings.inputWidth(), (settings.width() + 1) / 2);
    this.projection = settings.projection().projection();
  }

  abstract double valueAt(double r);

  abstract DoubleSupplier radii(RandomGenerator random);

  /** The radii that make the directions standard Gaussian vectors, or as near as they come. */
  final DoubleSupplier gaussianRadii(RandomGenerator random) {
    int dimension = settings.dimension();
    return switch (projection.law()) {
      case UNIFORM, NEARLY_UNIFORM -> {
        GammaDistribution chiSquared = new GammaDistribution(random, dimension / 2.0, 2);
        yield () -> Math.sqrt(chiSquared.sample());
      }
      case PATTERNED, GAUSSIAN -> () -> Math.sqrt(dimension);
    };
  }

  @Override
  public final double value(InputRow x, InputRow y) {
    return valueAt(Math.sqrt(x.squaredDistance(y)) / settings.sigma());
  }

  @Override
  public final double largestNorm() {
    return settings.sigma() * settings.precision().largest();
  }

  @Override
  public final NamedArrays draw(RandomGenerator random, List<InputRow> sample) {
    NamedArrays arrays = projection.draw(shape, random);
    double[] radii =
        DoubleStream.generate(radii(random))
            .limit(shape.count())
            .map(radius -> Math.min(radius, LARGEST_RADIUS))
            .toArray();
    return arrays.put(RADII, radii).putNumber(PHASE, 2 * Math.PI * random.nextDouble());
  }

  @Override
  public final <A> Supplier<Featurizer<A>> open(NamedArrays arrays, Loops<A> loops) {
    Supplier<Projector<A>> projectors = projection.open(shape, arrays, loops);
    A radii = loops.convert(arrays.doubles(RADII));
    double[] centre = arrays.has(CENTRE) ? arrays.doubles(CENTRE) : null;
    return () -> new FourierFeaturizer<>(loops, projectors.get(), radii, centre, arrays);
  }

  /**
   * What batches in lanes need, or null where this map has none.
   *
   * @param exact how many features come before this kernel's
   */
  final <A> LaneBatch.@Nullable SharedState<A> openLanes(
      NamedArrays arrays, Loops<A> loops, int exact) {
    Lanes<A> lanes = loops.lanes();
    if (lanes == null || settings.width() % 2 == 1) {
      return null;
    }
    Supplier<LaneProjector<A>> projectors = projection.openLanes(shape, arrays, loops, lanes);
    double[] radii = arrays.doubles(RADII);
    return projectors == null
        ? null
        : new LaneBatch.SharedState<>(
            lanes,
            projectors,
            loops.convert(radii),
            Arrays.stream(radii).max().orElse(0),
            arrays.has(CENTRE) ? arrays.doubles(CENTRE) : new double[settings.inputWidth()],
            1 / (2 * Math.PI * settings.sigma()),
            exact);
  }

  private final class FourierFeaturizer<A> implements Featurizer<A> {
    private final Loops<A> loops;
    private final Projector<A> projector;
    private final A radii;
    private final double @Nullable [] centre;
    private final double lastRadius;
    private final double lastPhase;
    private final double[] last = new double[1];
    private final double toTurns = 1 / (2 * Math.PI * settings.sigma());
    private final double amplitude = Math.sqrt(2.0 / settings.width());

    FourierFeaturizer(
        Loops<A> loops,
        Projector<A> projector,
        A radii,
        double @Nullable [] centre,
        NamedArrays arrays) {
      this.loops = loops;
      this.projector = projector;
      this.radii = radii;
      this.centre = centre;
      this.lastRadius = arrays.doubles(RADII)[shape.count() - 1];
      this.lastPhase = arrays.number(PHASE);
    }

    @Override
    public void featurize(int @Nullable [] indices, double[] values, A out) {
      projector.load(indices, values, centre, toTurns);
      int pairs = settings.width() / 2;
      int tile = projector.tile();
      for (int at = 0; at < shape.count(); at += tile) {
        A projections = projector.project(at);
        int length = Math.min(tile, pairs - at);
        loops.cosSin(projections, radii, at, amplitude, out, at, pairs + at, length);
        if (length < tile && pairs < shape.count()) {
          loops.widen(projections, length, last, 0, 1);
          last[0] = Math.cos(2 * Math.PI * last[0] * lastRadius + lastPhase);
          loops.narrow(last, 0, amplitude, out, 2 * pairs, 1);
        }
      }
    }
  }
}
