package sparkfastfood.job.learn;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.spark.ml.param.Params;
import picocli.CommandLine.Option;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.KernelSetters;
import sparkfastfood.ml.TableEncoderModel;

/** The flags that set a stage's kernel Params. Only those that are given are set. */
public final class KernelOptions {
  private static final Set<String> RADIAL = Set.of("rbf", "matern", "rationalQuadratic", "bessel");

  private final Map<String, Object> given = new LinkedHashMap<>();

  @Option(
      names = "--num-components",
      paramLabel = "N",
      description = "The number of random features. Default: 2048, or as --effort has it.")
  void numComponents(int value) {
    given.put("numComponents", value);
  }

  @Option(
      names = "--kernel",
      paramLabel = "K",
      description =
          "rbf (the default), matern, rationalQuadratic, bessel, polynomial, dotProduct, directPolynomial or localized.")
  void kernel(String value) {
    given.put("kernel", value);
  }

  @Option(
      names = "--projection",
      paramLabel = "P",
      description =
          "fastfood, shared, orthogonal, fourier, dct, dense or hashed. Default: fastfood, or hashed for very wide sparse rows.")
  void projection(String value) {
    given.put("projection", value);
  }

  @Option(
      names = "--sigma",
      paramLabel = "X",
      description =
          "The length scale, on inputs scaled to a range of 1 unless --preparation is learned. Default: from the data.")
  void sigma(double value) {
    given.put("sigma", value);
  }

  @Option(
      names = "--gamma",
      paramLabel = "X",
      description = "For rbf, 1/(2 sigma^2); for the polynomials, the factor of x.y.")
  void gamma(double value) {
    given.put("gamma", value);
  }

  @Option(names = "--nu", paramLabel = "X", description = "The smoothness of matern.")
  void nu(double value) {
    given.put("nu", value);
  }

  @Option(names = "--alpha", paramLabel = "X", description = "The shape of rationalQuadratic.")
  void alpha(double value) {
    given.put("alpha", value);
  }

  @Option(names = "--order", paramLabel = "N", description = "The power of bessel.")
  void order(int value) {
    given.put("order", value);
  }

  @Option(names = "--degree", paramLabel = "N", description = "The degree of the polynomials.")
  void degree(int value) {
    given.put("degree", value);
  }

  @Option(names = "--coef0", paramLabel = "X", description = "The constant of the polynomials.")
  void coef0(double value) {
    given.put("coef0", value);
  }

  @Option(
      names = "--coefficients",
      paramLabel = "C",
      split = ",",
      description = "The series of dotProduct, from the constant up.")
  void coefficients(double[] value) {
    given.put("coefficients", value);
  }

  @Option(
      names = "--spread",
      paramLabel = "X",
      description = "The deviation of localized's anchors.")
  void spread(double value) {
    given.put("spread", value);
  }

  @Option(names = "--precision", paramLabel = "P", description = "double or float.")
  void precision(String value) {
    given.put("precision", value);
  }

  @Option(names = "--seed", paramLabel = "N", description = "Draws other random features.")
  void seed(long value) {
    given.put("seed", value);
  }

  @Option(
      names = "--aggregation-depth",
      paramLabel = "N",
      description = "The levels of the tree in which executors add up their results. Default: 2.")
  void aggregationDepth(int value) {
    given.put("aggregationDepth", value);
  }

  /** Whether these flags have a meaning only on inputs that are scaled by their range. */
  public boolean needsRangeScaling() {
    return given.containsKey("sigma")
        || given.containsKey("gamma")
        || !RADIAL.contains(configure(new Fastfood()).getKernel());
  }

  public boolean isEmpty() {
    return given.isEmpty();
  }

  /** Sets those of the Params that the stage has, which refuses a value that is out of range. */
  public <T extends Params> T configure(T stage) {
    return apply(given, stage);
  }

  static <T extends Params> T apply(Map<String, Object> values, T stage) {
    values.forEach(
        (name, value) -> {
          if (stage.hasParam(name)) {
            stage.set(stage.getParam(name), value);
          }
        });
    return stage;
  }

  /** The same, with a projection that suits the inputs unless one is given. */
  public <T extends KernelSetters<T>> T configure(T stage, TableEncoderModel inputs) {
    configure(stage);
    return given.containsKey("projection")
        ? stage
        : stage.setProjection(inputs.projectionFor(stage.getKernel()));
  }
}
