package sparkfastfood.kernel;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.projection.Shape;

/**
 * Everything that decides a feature map, but for the data.
 *
 * @param numbers the kernel's own settings, under their Params' names; those left out take their
 *     defaults
 * @param spectrum the sampler of the custom kernel
 */
public record MapSettings(
    KernelType kernel,
    Map<String, double[]> numbers,
    ProjectionType projection,
    Precision precision,
    int inputWidth,
    int width,
    long seed,
    @Nullable RadialSpectrum spectrum)
    implements Serializable {

  /** The widest output. */
  public static final int MAX_WIDTH = 1 << 22;

  public static final String SIGMA = "sigma";
  public static final String LOW_TERMS = "exactLowTerms";

  public MapSettings {
    int limit = projection.projection().maxInputWidth();
    if (inputWidth < 1 || inputWidth > limit) {
      throw new IllegalArgumentException(
          "The rows have %d values, but projection %s takes 1 to %d. %s"
              .formatted(
                  inputWidth,
                  projection,
                  limit,
                  projection == ProjectionType.HASHED
                      ? "Hash them to fewer features."
                      : "Projection hashed takes the widest rows."));
    }
  }

  /** Whether the kernel has a length scale that is yet to be chosen. */
  public boolean lacksSigma() {
    return kernel.params().contains(SIGMA) && !numbers.containsKey(SIGMA);
  }

  /** Whether drawing the map needs a sample of the rows. */
  public boolean needsSample() {
    return lacksSigma() || !kernel.isRadial() || hasLowTerms();
  }

  /** Whether the first features are the RBF kernel's exact constant and linear terms. */
  public boolean hasLowTerms() {
    return number(LOW_TERMS, 0) == 1 && width >= inputWidth + 3;
  }

  /** With the exact low terms beside so many random features, if the kernel has such terms. */
  public MapSettings withLowTerms(int randomFeatures) {
    return kernel == KernelType.RBF
        ? with(LOW_TERMS, 1).withWidth(1 + inputWidth + randomFeatures)
        : withWidth(randomFeatures);
  }

  MapSettings withoutLowTerms() {
    return hasLowTerms() ? with(LOW_TERMS, 0) : this;
  }

  public MapSettings withSigma(double sigma) {
    return with(SIGMA, sigma);
  }

  private MapSettings with(String name, double value) {
    Map<String, double[]> changed = new HashMap<>(numbers);
    changed.put(name, new double[] {value});
    return new MapSettings(
        kernel, changed, projection, precision, inputWidth, width, seed, spectrum);
  }

  public MapSettings withWidth(int newWidth) {
    return new MapSettings(
        kernel, numbers, projection, precision, inputWidth, newWidth, seed, spectrum);
  }

  public MapSettings withInputs(int newWidth, ProjectionType newProjection) {
    return new MapSettings(
        kernel, numbers, newProjection, precision, newWidth, width, seed, spectrum);
  }

  public MapSettings withSeed(long newSeed) {
    return new MapSettings(
        kernel, numbers, projection, precision, inputWidth, width, newSeed, spectrum);
  }

  public MapSettings withPrecision(Precision newPrecision) {
    return new MapSettings(
        kernel, numbers, projection, newPrecision, inputWidth, width, seed, spectrum);
  }

  /** The length scale, or NaN if there is none. */
  public double sigma() {
    return number(SIGMA, Double.NaN);
  }

  double number(String name, double otherwise) {
    double[] given = numbers.get(name);
    return given == null ? otherwise : given[0];
  }

  int dimension() {
    return Shape.dimension(inputWidth);
  }

  NamedArrays toArrays() {
    NamedArrays arrays = new NamedArrays();
    numbers.forEach(arrays::put);
    return arrays
        .putText("kernel", kernel.toString())
        .putText("projection", projection.toString())
        .putText("precision", precision.toString())
        .putText("seed", Long.toString(seed))
        .put("widths", new int[] {inputWidth, width});
  }

  static MapSettings of(NamedArrays arrays) {
    int[] widths = arrays.ints("widths");
    KernelType kernel = KernelType.named(arrays.text("kernel"));
    return new MapSettings(
        kernel,
        kernel.params().stream()
            .filter(arrays::has)
            .collect(Collectors.toMap(name -> name, arrays::doubles)),
        ProjectionType.named(arrays.text("projection")),
        Precision.named(arrays.text("precision")),
        widths[0],
        widths[1],
        Long.parseLong(arrays.text("seed")),
        null);
  }
}
