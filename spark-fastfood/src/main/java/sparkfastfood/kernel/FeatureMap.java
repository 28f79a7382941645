package sparkfastfood.kernel;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.Precision;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.projection.ProjectionType;

/**
 * A kernel joined to a projection: the map φ with E[φ(x)·φ(y)] = k(x, y). A map with landmarks
 * instead gives the kernel's value between x and each of them. Thread-safe.
 *
 * @param <A> the array type of its precision
 */
public final class FeatureMap<A> implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Squares of norms up to this are finite. */
  public static final double MAX_NORM = 1e150;

  /**
   * Lanes keep a sum for each row, output and feature; beyond this many weights those leave the
   * cache.
   */
  private static final int MAX_LANE_WEIGHTS = 1 << 16;

  /** From this many outputs on, a batch's products are quickest as matrix products. */
  private static final int MANY_OUTPUTS = 12;

  /** Beyond this width, even the smallest such batch would leave the cache. */
  private static final int MAX_MATRIX_WIDTH = 1 << 17;

  private final MapSettings settings;
  private final NamedArrays arrays;
  private final KernelFunction kernel;
  private final Loops<A> loops;
  private final Supplier<Featurizer<A>> featurizers;
  private final double largestNorm;
  private final @Nullable LandmarkFeatures<A> landmarks;

  @SuppressWarnings("ThreadLocalUsage") // Scratch space, sized for this map.
  private final ThreadLocal<Scratch<A>> scratch;

  /** Opened at the first batch, since a map that only transforms needs none. */
  private LaneBatch.@Nullable SharedState<A> waves;

  private record Scratch<A>(Featurizer<A> featurizer, A features) {}

  /** What Java serialization carries: the arrays, without the working form. */
  private record SerializedMap(NamedArrays arrays) implements Serializable {
    private Object readResolve() {
      return open(arrays);
    }
  }

  private FeatureMap(MapSettings settings, NamedArrays arrays, Loops<A> loops) {
    this.settings = settings;
    this.arrays = arrays;
    this.kernel = settings.kernel().create(settings);
    this.loops = loops;
    this.landmarks =
        arrays.has(Landmarks.VALUES) ? new LandmarkFeatures<>(settings, arrays, loops) : null;
    this.featurizers = landmarks != null ? landmarks::featurizer : kernel.open(arrays, loops);
    this.largestNorm = Math.min(MAX_NORM, kernel.largestNorm());

    this.scratch =
        ThreadLocal.withInitial(
            () -> new Scratch<>(featurizers.get(), loops.allocate(settings.width())));
  }

  /**
   * Draws a map. An unset σ becomes the median distance within the sample.
   *
   * @param sample may be empty unless {@link MapSettings#needsSample}
   */
  public static FeatureMap<?> draw(MapSettings settings, List<InputRow> sample) {
    return open(drawArrays(settings, sample));
  }

  /**
   * Draws a map that, for a radial kernel, first subtracts the sample's mean. The kernel is the
   * same, and single precision then loses nothing on data far from the origin.
   */
  public static FeatureMap<?> drawCentred(MapSettings settings, List<InputRow> sample) {
    NamedArrays arrays = drawArrays(settings, sample);
    // A hashed row must stay sparse; its sums are doubles in any case.
    if (settings.kernel().isRadial() && settings.projection() != ProjectionType.HASHED) {
      arrays.put(KernelFunction.CENTRE, SampleStatistics.mean(sample));
    }
    return open(arrays);
  }

  /** The map of a radial kernel's values at the given rows, which it keeps. σ must be set. */
  public static FeatureMap<?> ofLandmarks(MapSettings settings, List<InputRow> rows) {
    return open(
        settings
            .withWidth(rows.size())
            .toArrays()
            .putAll(
                Landmarks.toArrays(
                    rows, settings.precision().loops(), settings.precision() == Precision.FLOAT)));
  }

  private static NamedArrays drawArrays(MapSettings given, List<InputRow> sample) {
    given.kernel().requireSupport(given.projection());
    MapSettings settings =
        given.lacksSigma() ? given.withSigma(SampleStatistics.medianDistance(sample)) : given;
    // Commons Math's generators are pure Java, so a seed gives the same draws on any JDK and CPU.
    RandomGenerator random = new MersenneTwister(settings.seed());
    return settings.toArrays().putAll(settings.kernel().create(settings).draw(random, sample));
  }

  /** The map that the given {@link #arrays} describe. */
  public static FeatureMap<?> open(NamedArrays arrays) {
    MapSettings settings = MapSettings.of(arrays);
    return new FeatureMap<>(settings, arrays, settings.precision().loops());
  }

  public MapSettings settings() {
    return settings;
  }

  /** All that there is to broadcast or save. */
  public NamedArrays arrays() {
    return arrays;
  }

  /** Its saved size. */
  public long bytes() {
    return arrays.bytes();
  }

  public Loops<A> loops() {
    return loops;
  }

  public boolean hasLandmarks() {
    return landmarks != null;
  }

  public int width() {
    return settings.width();
  }

  /** Refuses data whose features could overflow. */
  public void requireNorm(double norm) {
    if (norm > largestNorm) {
      throw new IllegalArgumentException(
          "The features hold a row of norm " + norm + ", " + tooLarge());
    }
  }

  /** The cause and the remedy, for a row beyond {@link #largestNorm}. */
  public String tooLarge() {
    return String.format(
        Locale.ROOT,
        "too large for kernel %s in precision %s, which takes norms up to %.3g. Scale the inputs.",
        settings.kernel(),
        settings.precision(),
        largestNorm);
  }

  /** The longest row whose features are sure to be finite. */
  public double largestNorm() {
    return largestNorm;
  }

  /** A featurizer for one thread's use. */
  public Featurizer<A> newFeaturizer() {
    return featurizers.get();
  }

  /** A batch for one thread's use, with sums for the given number of outputs. */
  public FeatureBatch<A> newBatch(int outputs) {
    if (landmarks != null || (outputs >= MANY_OUTPUTS && width() <= MAX_MATRIX_WIDTH)) {
      return new MatrixBatch<>(this, outputs);
    }
    LaneBatch.SharedState<A> shared = (long) width() * outputs <= MAX_LANE_WEIGHTS ? waves() : null;
    return shared == null ? new RowBatch<>(this, outputs) : new LaneBatch<>(this, shared, outputs);
  }

  private synchronized LaneBatch.@Nullable SharedState<A> waves() {
    if (waves == null && kernel instanceof RadialKernel radial) {
      waves = radial.openLanes(arrays, loops, 0);
    } else if (waves == null && kernel instanceof LowTermsKernel lowTerms) {
      waves = lowTerms.openLanes(arrays, loops);
    }
    return waves;
  }

  /**
   * Writes the rows' features as columns: feature j of row r goes to {@code out[j][r]}. Columns
   * past the last row, up to a whole SIMD vector, get finite values of no meaning.
   */
  public void writeColumns(List<InputRow> rows, A[] out, boolean parallel) {
    int share = parallel ? Math.max(128, Loops.padded(rows.size() / 8)) : Math.max(1, rows.size());
    Cores.forEach(
        (rows.size() + share - 1) / share,
        parallel,
        task -> {
          FeatureBatch<A> batch = newBatch(0);
          A[] noWeights = loops.allocate(0, 0);
          int end = Math.min(rows.size(), (task + 1) * share);
          for (int r = task * share; r < end; r += batch.capacity()) {
            batch.compute(
                rows.subList(r, Math.min(end, r + batch.capacity())), noWeights, new double[0][]);
            batch.copyColumns(out, r);
          }
        });
  }

  /** Writes each row's features to its array, on this thread. */
  void writeRows(List<InputRow> rows, A[] out) {
    if (landmarks != null) {
      landmarks.write(rows, out);
      return;
    }
    Featurizer<A> featurizer = scratch.get().featurizer();
    for (int r = 0; r < rows.size(); r++) {
      featurizer.featurize(rows.get(r).indices(), rows.get(r).values(), out[r]);
    }
  }

  /** Empty if the map has none. */
  public List<InputRow> landmarks() {
    return landmarks == null ? List.of() : landmarks.rows();
  }

  /** A row's features, as doubles whatever the precision. Allocates only the result. */
  @SuppressWarnings("unchecked") // In double precision, A is double[].
  public double[] transform(int @Nullable [] indices, double[] values) {
    double[] features = new double[settings.width()];
    if (settings.precision() == Precision.DOUBLE) {
      scratch.get().featurizer().featurize(indices, values, (A) features);
    } else {
      loops.widen(features(indices, values), 0, features, 0, features.length);
    }
    return features;
  }

  /**
   * A linear model's outputs on a row's features.
   *
   * @param weights for each output, its weights and then its intercept; they must never change
   */
  public double[] scores(InputRow row, double[] weights) {
    int width = width();
    double[] scores = new double[weights.length / (width + 1)];
    if (landmarks != null) {
      A features = features(row.indices(), row.values());
      A narrowed = landmarks.narrowed(weights);
      Arrays.setAll(scores, k -> loops.dot(narrowed, k * (width + 1), features, width));
    } else {
      double[] features = transform(row.indices(), row.values());
      Arrays.setAll(scores, k -> Simd.doubles().dot(weights, k * (width + 1), features, width));
    }
    for (int k = 0; k < scores.length; k++) {
      scores[k] += weights[k * (width + 1) + width];
    }
    return scores;
  }

  /** A row's features in this thread's buffer, which its next call overwrites. */
  public A features(int @Nullable [] indices, double[] values) {
    Scratch<A> own = scratch.get();
    own.featurizer().featurize(indices, values, own.features());
    return own.features();
  }

  private Object writeReplace() {
    return new SerializedMap(arrays);
  }

  /** The exact value of the kernel. */
  public double kernelValue(InputRow x, InputRow y) {
    return kernel.value(x, y);
  }
}
