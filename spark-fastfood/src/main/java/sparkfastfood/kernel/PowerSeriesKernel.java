package sparkfastfood.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Loops;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.Recurrence;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.numeric.Simd;
import sparkfastfood.projection.Projector;
import sparkfastfood.projection.Shape;

/**
 * A kernel Σ c_p ‖x‖^p ‖y‖^p f_p(x̂·ŷ), as a sum of terms that each take a run of columns. A term's
 * features are ‖x‖^p P(x̂·u) for a polynomial P with E[P(x̂·u)²] = 1.
 */
abstract class PowerSeriesKernel implements KernelFunction {
  private static final String POWERS = "termPowers";
  private static final String DEGREES = "termDegrees";
  private static final String COUNTS = "termCounts";
  private static final String FACTORS = "termFactors";

  /** A term: the power of the norm, the degree of its polynomial, and its share of k(x̂, x̂). */
  record SeriesTerm(int power, int degree, double weight) {}

  final int dimension;

  /** c_p, for rows multiplied by {@link #inputScale}. */
  final double[] coefficients;

  /** √γ. Kept out of the coefficients, where its high powers would underflow. */
  final double inputScale;

  private final MapSettings settings;

  PowerSeriesKernel(MapSettings settings) {
    this.settings = settings;
    this.dimension = settings.dimension();
    double[] given = settings.numbers().get("coefficients");
    if (given != null) {
      this.coefficients = given;
      this.inputScale = 1;
    } else {
      int degree = (int) settings.number("degree", KernelType.DEFAULT_DEGREE);
      double constant = settings.number("coef0", KernelType.DEFAULT_COEF0);
      this.coefficients = new double[degree + 1];
      Arrays.setAll(
          coefficients,
          p ->
              CombinatoricsUtils.binomialCoefficient(degree, p)
                  * StrictMath.pow(constant, degree - p));
      this.inputScale = Math.sqrt(settings.number("gamma", 1.0 / settings.inputWidth()));
    }
  }

  abstract List<SeriesTerm> terms();

  abstract Recurrence polynomials();

  @Override
  public final double largestNorm() {
    double largest = settings.precision().largest();
    double norm = Double.MAX_VALUE;
    for (int p = 1; p < coefficients.length; p++) {
      if (coefficients[p] > 0) {
        norm = Math.min(norm, Math.pow(largest / Math.sqrt(coefficients[p]), 1.0 / p));
      }
    }
    return norm / inputScale;
  }

  @Override
  public final NamedArrays draw(RandomGenerator random, List<InputRow> sample) {
    if (!(Math.sqrt(coefficients[0]) <= settings.precision().largest())) {
      throw new IllegalArgumentException(
          "The kernel's constant term, %s, is too large for precision %s. Lower coef0 or the coefficients."
              .formatted(coefficients[0], settings.precision()));
    }
    List<SeriesTerm> terms = terms().stream().filter(term -> term.weight() > 0).toList();
    double typicalNorm = inputScale * SampleStatistics.typicalNorm(sample);
    ColumnShares shares = ColumnShares.of(terms, typicalNorm, settings.width(), random);
    double[] factors = new double[terms.size()];
    Arrays.setAll(factors, t -> Math.sqrt(terms.get(t).weight() / shares.expected()[t]));
    int[] degrees = terms.stream().mapToInt(SeriesTerm::degree).toArray();
    return settings
        .projection()
        .projection()
        .draw(shape(degrees, shares.counts()), random)
        .put(POWERS, terms.stream().mapToInt(SeriesTerm::power).toArray())
        .put(DEGREES, degrees)
        .put(COUNTS, shares.counts())
        .put(FACTORS, factors);
  }

  /** Terms of degree 0 are exact, and need no direction. */
  private Shape shape(int[] degrees, int[] counts) {
    int directions =
        IntStream.range(0, counts.length).map(t -> degrees[t] == 0 ? 0 : counts[t]).sum();
    return new Shape(settings.inputWidth(), Math.max(1, directions));
  }

  @Override
  public final <A> Supplier<Featurizer<A>> open(NamedArrays arrays, Loops<A> loops) {
    Shape shape = shape(arrays.ints(DEGREES), arrays.ints(COUNTS));
    Supplier<Projector<A>> projectors =
        settings.projection().projection().open(shape, arrays, loops);
    return () -> new SeriesFeaturizer<>(arrays, loops, projectors.get());
  }

  private final class SeriesFeaturizer<A> implements Featurizer<A> {
    private final Loops<A> loops;
    private final Projector<A> projector;
    private final Recurrence family = polynomials();
    private final int[] powers;
    private final int[] degrees;
    private final int[] counts;
    private final double[] factors;
    private final A zeros;

    SeriesFeaturizer(NamedArrays arrays, Loops<A> loops, Projector<A> projector) {
      this.loops = loops;
      this.projector = projector;
      this.powers = arrays.ints(POWERS);
      this.degrees = arrays.ints(DEGREES);
      this.counts = arrays.ints(COUNTS);
      this.factors = arrays.doubles(FACTORS);
      this.zeros = loops.allocate(projector.tile());
    }

    @Override
    public void featurize(int @Nullable [] indices, double[] values, A out) {
      double norm = Math.sqrt(Simd.doubles().dot(values, 0, values, values.length));
      projector.load(indices, values, null, norm == 0 ? 0 : 1 / norm);
      int tile = projector.tile();
      A cosines = zeros;
      int direction = 0;
      int column = 0;
      for (int t = 0; t < counts.length; t++) {
        double factor = factors[t] * Math.pow(inputScale * norm, powers[t]);
        boolean exact = degrees[t] == 0;
        for (int end = column + counts[t]; column < end; ) {
          int from = exact ? 0 : direction % tile;
          if (from == 0 && !exact) {
            cosines = projector.project(direction);
          }
          int length = Math.min(tile - from, end - column);
          loops.polynomial(cosines, from, family, degrees[t], factor, out, column, length);
          direction += exact ? 0 : length;
          column += length;
        }
      }
    }
  }
}
