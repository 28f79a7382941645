package sparkfastfood.ml;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.kernel.RadialSpectrum;
import sparkfastfood.learn.holdout.DriverMemory;
import sparkfastfood.ml.rows.InputColumn;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.numeric.Precision;
import sparkfastfood.projection.DenseProjection;
import sparkfastfood.projection.Projection;
import sparkfastfood.projection.ProjectionType;

/** Turns a stage's kernel Params into the settings of a feature map, refusing any that clash. */
final class KernelSettings {
  static final int MAX_DEGREE = 64;

  private KernelSettings() {}

  static InputColumn input(FastfoodParams stage) {
    return new InputColumn(
        "inputCol", stage.getInputCol(), stage.getHandleInvalid(), stage.getAggregationDepth());
  }

  static InputColumn input(LearnerParams stage) {
    return new InputColumn(
        "featuresCol",
        stage.getFeaturesCol(),
        stage.getHandleInvalid(),
        stage.getAggregationDepth());
  }

  static MapSettings of(KernelSetters<?> stage, int inputWidth) {
    check(stage);
    long entries =
        (long) inputWidth
            * stage.getNumComponents()
            / (KernelType.named(stage.getKernel()).isRadial() ? 2 : 1);
    // Past the projection's own limit, its refusal says more than one of memory would.
    if (ProjectionType.named(stage.getProjection()) == ProjectionType.DENSE
        && entries <= DenseProjection.MAX_ENTRIES) {
      DriverMemory.require(
          3
              * entries
              * (Precision.named(stage.getPrecision()) == Precision.DOUBLE
                  ? Double.BYTES
                  : Float.BYTES),
          "numComponents");
    }
    return of(
        stage,
        inputWidth,
        stage.getNumComponents(),
        stage.isSet(stage.spectrum()) ? stage.getOrDefault(stage.spectrum()) : null);
  }

  static MapSettings of(
      MapParams stage, int inputWidth, int width, @Nullable RadialSpectrum spectrum) {
    KernelType kernel = KernelType.named(stage.getKernel());
    Map<String, double[]> numbers = new HashMap<>();
    for (String name : givenKernelParams(stage)) {
      Object given = stage.getOrDefault(stage.getParam(name));
      Object value = given instanceof Boolean ? (Object) 1 : given;
      numbers.put(
          name,
          value instanceof Number number
              ? new double[] {number.doubleValue()}
              : ((double[]) value).clone());
    }
    if (numbers.containsKey(MapSettings.LOW_TERMS) && width < inputWidth + 3L) {
      throw new ParamException(
          "Param exactLowTerms takes %d of the features for rows of %d values, and numComponents is %d. Raise numComponents well above that."
              .formatted(inputWidth + 1, inputWidth, width),
          "numComponents");
    }
    ProjectionType projection = ProjectionType.named(stage.getProjection());
    if (!stage.isSet(stage.projection())
        && inputWidth > Projection.MAX_INPUT_WIDTH
        && stage instanceof LearnerParams
        && kernel.projections().contains(ProjectionType.HASHED)) {
      projection = ProjectionType.HASHED;
    }
    double[] gamma = numbers.get("gamma");
    if (kernel == KernelType.RBF && gamma != null) {
      numbers.put(MapSettings.SIGMA, new double[] {Math.sqrt(0.5 / gamma[0])});
    }
    return new MapSettings(
        kernel,
        numbers,
        projection,
        Precision.named(stage.getPrecision()),
        inputWidth,
        width,
        stage.getSeed(),
        spectrum);
  }

  /** Refuses a Param that would be ignored, and returns those that are given. */
  static List<String> checkUse(MapParams stage) {
    KernelType kernel = KernelType.named(stage.getKernel());
    kernel.requireSupport(ProjectionType.named(stage.getProjection()));
    List<String> given = givenKernelParams(stage);
    for (String name : given) {
      if (!kernel.params().contains(name)) {
        throw new IllegalArgumentException(
            "Param %s is set, but kernel %s would ignore it. Clear it, or use one of the kernels %s."
                .formatted(
                    name,
                    kernel,
                    Stream.of(KernelType.values())
                        .filter(other -> other.params().contains(name))
                        .toList()));
      }
    }
    return given;
  }

  /** Also refuses a Param that contradicts another. */
  static void check(KernelSetters<?> stage) {
    KernelType kernel = KernelType.named(stage.getKernel());
    List<String> given = checkUse(stage);
    refuseBoth(given, "sigma", "gamma");
    Stream.of("degree", "gamma", "coef0").forEach(name -> refuseBoth(given, "coefficients", name));
    if (kernel == KernelType.DOT_PRODUCT && !given.contains("coefficients")) {
      throw new IllegalArgumentException("Kernel dotProduct needs its Param coefficients. Set it.");
    }
    if ((kernel == KernelType.CUSTOM) != stage.isSet(stage.spectrum())) {
      throw new IllegalArgumentException(
          "The kernel is %s, but Param spectrum and kernel custom only go together. Call setSpectrum, which sets both, or clear it."
              .formatted(kernel));
    }
  }

  private static void refuseBoth(List<String> given, String one, String other) {
    if (given.contains(one) && given.contains(other)) {
      throw new IllegalArgumentException(
          "Params %s and %s are both set, and either would override the other. Clear one."
              .formatted(one, other));
    }
  }

  private static List<String> givenKernelParams(MapParams stage) {
    return Stream.of(KernelType.values())
        .flatMap(type -> type.params().stream())
        .distinct()
        .filter(name -> stage.hasParam(name) && stage.isSet(stage.getParam(name)))
        .filter(name -> !Boolean.FALSE.equals(stage.getOrDefault(stage.getParam(name))))
        .toList();
  }
}
