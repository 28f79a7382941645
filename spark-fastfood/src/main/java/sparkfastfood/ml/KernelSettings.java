package sparkfastfood.ml;

import java.util.List;
import java.util.stream.Stream;
import sparkfastfood.kernel.KernelDefaults;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.kernel.Precision;
import sparkfastfood.kernel.RadialSpectrum;
import sparkfastfood.projection.NamedArrays;
import sparkfastfood.projection.ProjectionType;

/** Turns a stage's kernel Params into the settings of a feature map, refusing any that clash. */
final class KernelSettings {
  static final int MAX_DEGREE = 64;

  private static final String AUTO = "auto";
  private static final long DEFAULT_SEED = 20130616;

  private KernelSettings() {}

  static List<String> kernelNames() {
    return Stream.concat(Stream.of(KernelType.values()).map(KernelType::toString), Stream.of(AUTO))
        .toList();
  }

  static void setDefaults(KernelParams stage, Precision precision) {
    stage.setDefault(stage.numComponents(), 2048);
    stage.setDefault(stage.kernel(), KernelType.RBF.toString());
    stage.setDefault(stage.nu(), KernelDefaults.NU);
    stage.setDefault(stage.alpha(), KernelDefaults.ALPHA);
    stage.setDefault(stage.order(), KernelDefaults.ORDER);
    stage.setDefault(stage.degree(), KernelDefaults.DEGREE);
    stage.setDefault(stage.coef0(), KernelDefaults.COEF0);
    stage.setDefault(stage.projection(), ProjectionType.FASTFOOD.toString());
    stage.setDefault(stage.precision(), precision.toString());
    stage.setDefault(stage.seed(), DEFAULT_SEED);
    stage.setDefault(stage.handleInvalid(), "error");
  }

  /** The settings to choose among: one, unless the kernel is auto. */
  static List<MapSettings> candidates(KernelSetters<?> stage, int inputWidth) {
    check(stage);
    NamedArrays numbers = new NamedArrays();
    for (String name : givenKernelParams(stage)) {
      Object value = stage.getOrDefault(stage.getParam(name));
      numbers.put(
          name,
          value instanceof Number number
              ? new double[] {number.doubleValue()}
              : ((double[]) value).clone());
    }
    if (kernels(stage).contains(KernelType.RBF) && numbers.has("gamma")) {
      numbers.putNumber(MapSettings.SIGMA, Math.sqrt(0.5 / stage.getGamma()));
    }
    RadialSpectrum spectrum =
        stage.isSet(stage.spectrum()) ? stage.getOrDefault(stage.spectrum()) : null;
    return kernels(stage).stream()
        .map(
            kernel ->
                new MapSettings(
                    kernel,
                    numbers,
                    ProjectionType.named(stage.getProjection()),
                    Precision.named(stage.getPrecision()),
                    inputWidth,
                    stage.getNumComponents(),
                    stage.getSeed(),
                    spectrum))
        .toList();
  }

  /** Refuses a Param that would be ignored, or that contradicts another. */
  static void check(KernelSetters<?> stage) {
    String kernel = stage.getKernel();
    if (kernel.equals(AUTO) && !(stage instanceof LearnerParams)) {
      throw new IllegalArgumentException(
          "Kernel auto needs labels to choose by. Name a kernel, or use FastfoodRegressor or FastfoodClassifier.");
    }
    List<String> given = givenKernelParams(stage);
    for (KernelType type : kernels(stage)) {
      type.requireSupport(ProjectionType.named(stage.getProjection()));
      for (String name : given) {
        if (!type.params().contains(name)) {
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
    }
    refuseBoth(given, "sigma", "gamma");
    Stream.of("degree", "gamma", "coef0").forEach(name -> refuseBoth(given, "coefficients", name));
    if (kernels(stage).contains(KernelType.DOT_PRODUCT) && !given.contains("coefficients")) {
      throw new IllegalArgumentException("Kernel dotProduct needs its Param coefficients. Set it.");
    }
    if (kernels(stage).contains(KernelType.CUSTOM) != stage.isSet(stage.spectrum())) {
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

  private static List<KernelType> kernels(KernelParams stage) {
    return stage.getKernel().equals(AUTO)
        ? List.of(KernelType.RBF, KernelType.MATERN)
        : List.of(KernelType.named(stage.getKernel()));
  }

  private static List<String> givenKernelParams(KernelParams stage) {
    return Stream.of(KernelType.values())
        .flatMap(type -> type.params().stream())
        .distinct()
        .filter(name -> stage.isSet(stage.getParam(name)))
        .toList();
  }
}
