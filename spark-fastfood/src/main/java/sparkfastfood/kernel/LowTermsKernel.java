package sparkfastfood.kernel;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.projection.Projector;
import sparkfastfood.projection.Shape;

/**
 * The RBF kernel with its constant and linear terms computed exactly, so that the random features
 * estimate only the rest.
 *
 * <p>Let u = (x - centre)/σ, g = exp(-|u|²/2), and t = w·u for a Gaussian frequency w. The features
 * are g, then g u, then cos t - g and sin t - g t for each frequency. What is taken from the waves
 * is their projection on the first two Hermite polynomials of w, which is uncorrelated with the
 * rest. So the estimate stays unbiased, and its variance falls.
 */
final class LowTermsKernel implements KernelFunction {
  private final MapSettings settings;
  private final int exact;
  private final int pairs;
  private final RbfKernel rbf;

  LowTermsKernel(MapSettings settings) {
    this.settings = settings;
    this.exact = 1 + settings.inputWidth();
    this.pairs = (settings.width() - exact) / 2;
    this.rbf = new RbfKernel(settings.withWidth(2 * pairs));
  }

  @Override
  public double value(InputRow x, InputRow y) {
    return rbf.value(x, y);
  }

  @Override
  public double largestNorm() {
    return rbf.largestNorm();
  }

  @Override
  public NamedArrays draw(RandomGenerator random, List<InputRow> sample) {
    NamedArrays arrays = rbf.draw(random, sample);
    return settings.projection() == ProjectionType.HASHED
        ? arrays
        : arrays.put(CENTRE, SampleStatistics.mean(sample));
  }

  /** What batches in lanes need, or null where this map has none. */
  <A> LaneBatch.@Nullable SharedState<A> openLanes(NamedArrays arrays, Loops<A> loops) {
    return rbf.openLanes(arrays, loops, exact);
  }

  @Override
  public <A> Supplier<Featurizer<A>> open(NamedArrays arrays, Loops<A> loops) {
    Supplier<Projector<A>> projectors =
        settings
            .projection()
            .projection()
            .open(new Shape(settings.inputWidth(), pairs), arrays, loops);
    A radii = loops.convert(arrays.doubles(RadialKernel.RADII));
    double[] centre = arrays.has(CENTRE) ? arrays.doubles(CENTRE) : null;
    double amplitude = Math.sqrt(1.0 / pairs);
    double sigma = settings.sigma();
    return () -> {
      Projector<A> projector = projectors.get();
      double[] centred = new double[settings.inputWidth()];
      A scratch = loops.allocate(projector.tile());
      A ones = loops.convert(DoubleStream.generate(() -> 1).limit(projector.tile()).toArray());
      return (indices, values, out) -> {
        new InputRow(centred.length, indices, values).writeTo(centred);
        if (centre != null) {
          Simd.doubles().addScaled(centre, -1, centred, centred.length);
        }
        double g =
            Math.exp(
                -Simd.doubles().dot(centred, 0, centred, centred.length) / (2 * sigma * sigma));
        loops.set(out, settings.width() - 1, 0); // Stays 0 where an odd column is left over.
        loops.set(out, 0, g);
        loops.narrow(centred, 0, g / sigma, out, 1, centred.length);
        projector.load(indices, values, centre, 1 / (2 * Math.PI * sigma));
        for (int at = 0; at < pairs; at += projector.tile()) {
          int length = Math.min(projector.tile(), pairs - at);
          A turns = projector.project(at);
          loops.cosSin(turns, radii, at, amplitude, out, exact + at, exact + pairs + at, length);
          loops.addTo(ones, 0, -amplitude * g, out, exact + at, length);
          System.arraycopy(radii, at, scratch, 0, length);
          loops.centreAndScale(scratch, 0, turns, length);
          loops.addTo(scratch, 0, -2 * Math.PI * amplitude * g, out, exact + pairs + at, length);
        }
      };
    };
  }
}
