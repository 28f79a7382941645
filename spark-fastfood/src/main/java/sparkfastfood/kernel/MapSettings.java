package sparkfastfood.kernel;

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
    NamedArrays numbers,
    ProjectionType projection,
    Precision precision,
    int inputWidth,
    int width,
    long seed,
    @Nullable RadialSpectrum spectrum) {

  /** The widest output. */
  public static final int MAX_WIDTH = 1 << 22;

  public static final String SIGMA = "sigma";

  public MapSettings {
    int limit = projection.projection().maxInputWidth();
    if (inputWidth < 1 || inputWidth > limit) {
      throw new IllegalArgumentException(
          "The rows have %d values, but projection %s takes 1 to %d. Projection hashed takes the widest rows."
              .formatted(inputWidth, projection, limit));
    }
  }

  /** Whether the kernel has a length scale that is yet to be chosen. */
  public boolean lacksSigma() {
    return kernel.params().contains(SIGMA) && !numbers.has(SIGMA);
  }

  /** Whether drawing the map needs a sample of the rows. */
  public boolean needsSample() {
    return lacksSigma() || !kernel.isRadial();
  }

  public MapSettings withSigma(double sigma) {
    NamedArrays changed = new NamedArrays().putAll(numbers).putNumber(SIGMA, sigma);
    return new MapSettings(
        kernel, changed, projection, precision, inputWidth, width, seed, spectrum);
  }

  public MapSettings withWidth(int newWidth) {
    return new MapSettings(
        kernel, numbers, projection, precision, inputWidth, newWidth, seed, spectrum);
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
    return numbers.number(SIGMA, Double.NaN);
  }

  int dimension() {
    return Shape.dimension(inputWidth);
  }

  NamedArrays toArrays() {
    return new NamedArrays()
        .putAll(numbers)
        .putText("kernel", kernel.toString())
        .putText("projection", projection.toString())
        .putText("precision", precision.toString())
        .putText("seed", Long.toString(seed))
        .put("widths", new int[] {inputWidth, width});
  }

  static MapSettings of(NamedArrays arrays) {
    int[] widths = arrays.ints("widths");
    return new MapSettings(
        KernelType.named(arrays.text("kernel")),
        arrays,
        ProjectionType.named(arrays.text("projection")),
        Precision.named(arrays.text("precision")),
        widths[0],
        widths[1],
        Long.parseLong(arrays.text("seed")),
        null);
  }
}
