package sparkfastfood.kernel;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.projection.Projector;
import sparkfastfood.projection.Shape;

/**
 * The RBF kernel from Gaussian bumps instead of waves. For an anchor z ~ N(0, I/b) about the data's
 * mean, the feature is ((2a+b)/b)^(d/4) exp(-a²/(2a+b) ‖x‖² + a x·z - a/2 ‖z‖²), where 1/σ² =
 * a²/(2a+b). Its variance grows exponentially with d.
 */
final class LocalizedKernel implements KernelFunction {
  /** Measuring the anchors takes one projection for each input. */
  private static final int MAX_INPUT_WIDTH = 1 << 14;

  private static final String SPREAD = "spread";
  private static final String SLOPES = "anchorSlopes";
  private static final String OFFSETS = "anchorOffsets";

  private final MapSettings settings;
  private final Shape shape;
  private final RbfKernel rbf;

  LocalizedKernel(MapSettings settings) {
    this.settings = settings;
    this.shape = new Shape(settings.inputWidth(), settings.width());
    this.rbf = new RbfKernel(settings);
  }

  @Override
  public double value(InputRow x, InputRow y) {
    return rbf.value(x, y);
  }

  @Override
  public double largestNorm() {
    return rbf.largestNorm();
  }

  /** Works in units of σ, where a² = 2a + b. */
  @Override
  public NamedArrays draw(RandomGenerator random, List<InputRow> sample) {
    if (settings.inputWidth() > MAX_INPUT_WIDTH) {
      throw new IllegalArgumentException(
          "The rows have %d values, but kernel localized takes at most %d. Use kernel rbf, which has the same value."
              .formatted(settings.inputWidth(), MAX_INPUT_WIDTH));
    }
    double[] centre = SampleStatistics.mean(sample);
    double spread =
        settings.numbers().containsKey(SPREAD)
            ? settings.number(SPREAD, 0) / settings.sigma()
            : quietestSpread(sample, centre);
    if (spread < 1e-6 || spread > 1e6) {
      throw new IllegalArgumentException(
          "Param spread is "
              + spread
              + " times sigma. Keep it within a million times, or leave it unset.");
    }
    double b = 1 / (spread * spread);
    double a = 1 + Math.sqrt(1 + b);
    NamedArrays arrays = settings.projection().projection().draw(shape, random);
    double[] lengths =
        DoubleStream.generate(rbf.gaussianRadii(random))
            .limit(shape.count())
            .map(radius -> radius * spread)
            .toArray();
    double[] unpadded = unpaddedShares(arrays);
    double constant =
        settings.inputWidth() / 4.0 * StrictMath.log1p(2 * a / b)
            - StrictMath.log(shape.count()) / 2;
    double[] offsets = new double[shape.count()];
    Arrays.setAll(offsets, i -> constant - a / 2 * lengths[i] * lengths[i] * unpadded[i]);
    return arrays
        .put(CENTRE, centre)
        .put(OFFSETS, offsets)
        .put(SLOPES, Arrays.stream(lengths).map(length -> a * length).toArray());
  }

  /** The spread that minimises a feature's fourth moment at the data's mean squared radius. */
  private double quietestSpread(List<InputRow> sample, double[] centre) {
    List<InputRow> rows = SampleStatistics.head(sample);
    double meanSquare =
        rows.stream().mapToDouble(InputRow.dense(centre)::squaredDistance).reduce(0, Double::sum)
            / rows.size()
            / (settings.sigma() * settings.sigma());
    ToDoubleFunction<Double> logMoment =
        spread -> {
          double b = 1 / (spread * spread);
          double a = 1 + Math.sqrt(1 + b);
          return settings.inputWidth() / 2.0 * StrictMath.log1p(4 * a * a / (b * (4 * a + b)))
              + meanSquare * 4 * b / (4 * a + b);
        };
    return IntStream.rangeClosed(-16, 40)
        .mapToObj(step -> StrictMath.pow(2, step / 4.0))
        .min(Comparator.comparingDouble(logMoment))
        .orElseThrow();
  }

  /** How much of each direction's squared length lies in the real, unpadded coordinates. */
  private double[] unpaddedShares(NamedArrays directions) {
    Projector<double[]> projector =
        settings.projection().projection().open(shape, directions, Simd.doubles()).get();
    double[] shares = new double[shape.count()];
    for (int axis = 0; axis < settings.inputWidth(); axis++) {
      projector.load(new int[] {axis}, new double[] {1}, null, 1);
      for (int at = 0; at < shares.length; at += projector.tile()) {
        double[] coordinates = projector.project(at);
        for (int i = 0; i < Math.min(projector.tile(), shares.length - at); i++) {
          shares[at + i] += coordinates[i] * coordinates[i];
        }
      }
    }
    return shares;
  }

  @Override
  public <A> Supplier<Featurizer<A>> open(NamedArrays arrays, Loops<A> loops) {
    Supplier<Projector<A>> projectors =
        settings.projection().projection().open(shape, arrays, loops);
    double[] centre = arrays.doubles(CENTRE);
    double[] slopes = arrays.doubles(SLOPES);
    double[] offsets = arrays.doubles(OFFSETS);
    double largestExponent = Math.log(settings.precision().largest());
    return () -> {
      Projector<A> projector = projectors.get();
      double[] centred = new double[centre.length];
      double[] tile = new double[projector.tile()];
      return (indices, values, out) -> {
        double squaredNorm = centreAndScale(indices, values, centre, centred);
        projector.load(null, centred, null, 1);
        for (int at = 0; at < slopes.length; at += tile.length) {
          int length = Math.min(tile.length, slopes.length - at);
          loops.widen(projector.project(at), 0, tile, 0, length);
          for (int i = 0; i < length; i++) {
            tile[i] =
                Math.exp(
                    Math.min(
                        largestExponent, offsets[at + i] + slopes[at + i] * tile[i] - squaredNorm));
          }
          loops.narrow(tile, 0, 1, out, at, length);
        }
      };
    };
  }

  /** Sets {@code out} to (x - centre)/σ, and returns its squared norm. */
  private double centreAndScale(
      int @Nullable [] indices, double[] values, double[] centre, double[] out) {
    Arrays.fill(out, 0);
    for (int k = 0; k < values.length; k++) {
      out[indices == null ? k : indices[k]] = values[k];
    }
    double sigma = settings.sigma();
    for (int i = 0; i < out.length; i++) {
      out[i] = (out[i] - centre[i]) / sigma;
    }
    return Simd.doubles().dot(out, 0, out, out.length);
  }
}
