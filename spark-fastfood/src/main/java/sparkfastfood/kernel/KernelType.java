package sparkfastfood.kernel;

import static sparkfastfood.projection.Projection.Law.GAUSSIAN;
import static sparkfastfood.projection.Projection.Law.NEARLY_UNIFORM;
import static sparkfastfood.projection.Projection.Law.PATTERNED;
import static sparkfastfood.projection.Projection.Law.UNIFORM;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import sparkfastfood.projection.Projection.Law;
import sparkfastfood.projection.ProjectionType;

/** The kernels: the name users give each, its class, the directions it takes, and its Params. */
@SuppressWarnings("ImmutableEnumChecker") // Every field is unmodifiable.
public enum KernelType {
  RBF(
      "rbf",
      settings -> settings.hasLowTerms() ? new LowTermsKernel(settings) : new RbfKernel(settings),
      Takes.ANY,
      "sigma",
      "gamma",
      MapSettings.LOW_TERMS),
  MATERN("matern", MaternKernel::new, Takes.ANY, "sigma", "nu"),
  RATIONAL_QUADRATIC(
      "rationalQuadratic", RationalQuadraticKernel::new, Takes.ANY, "sigma", "alpha"),
  BESSEL("bessel", BesselKernel::new, Takes.UNIT, "sigma", "order"),
  CUSTOM("custom", CustomKernel::new, Takes.UNIT, "sigma"),
  POLYNOMIAL("polynomial", HarmonicKernel::new, Takes.EXACT, "degree", "gamma", "coef0"),
  DOT_PRODUCT("dotProduct", HarmonicKernel::new, Takes.EXACT, "coefficients"),
  DIRECT_POLYNOMIAL(
      "directPolynomial",
      DirectPolynomialKernel::new,
      Takes.EXACT,
      "degree",
      "gamma",
      "coef0",
      "coefficients"),
  LOCALIZED("localized", LocalizedKernel::new, Takes.EXACT, "sigma", "spread");

  // The values of the kernels' Params where users set none.
  public static final double DEFAULT_NU = 1.5;
  public static final double DEFAULT_ALPHA = 1;
  public static final int DEFAULT_ORDER = 3;
  public static final int DEFAULT_DEGREE = 3;
  public static final double DEFAULT_COEF0 = 1;

  private static final class Takes {
    static final Set<Law> ANY = Set.of(UNIFORM, NEARLY_UNIFORM, PATTERNED, GAUSSIAN);
    static final Set<Law> UNIT = Set.of(UNIFORM, NEARLY_UNIFORM, PATTERNED);

    /** Powers and exponentials magnify any departure from uniform directions. */
    static final Set<Law> EXACT = Set.of(UNIFORM);
  }

  private final String label;
  private final Function<MapSettings, KernelFunction> factory;
  private final Set<Law> laws;
  private final List<String> params;

  KernelType(
      String label,
      Function<MapSettings, KernelFunction> factory,
      Set<Law> laws,
      String... params) {
    this.label = label;
    this.factory = factory;
    this.laws = laws;
    this.params = List.of(params);
  }

  public static KernelType named(String name) {
    return Stream.of(values())
        .filter(type -> type.label.equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("There is no kernel named " + name + "."));
  }

  /** The names of the Params that this kernel reads. */
  public List<String> params() {
    return params;
  }

  /** Whether the kernel depends on distance alone, and its features are waves. */
  public boolean isRadial() {
    return params.contains(MapSettings.SIGMA) && this != LOCALIZED;
  }

  /** The projections that this kernel works with. */
  public List<ProjectionType> projections() {
    return Stream.of(ProjectionType.values())
        .filter(type -> laws.contains(type.projection().law()))
        .toList();
  }

  /** Refuses a projection that this kernel does not work with, naming the pairs that do. */
  public void requireSupport(ProjectionType projection) {
    if (!projections().contains(projection)) {
      throw new IllegalArgumentException(
          "Kernel %s does not work with projection %s. It works with the projections %s, and %s works with the kernels %s."
              .formatted(
                  this,
                  projection,
                  projections(),
                  projection,
                  Stream.of(values())
                      .filter(type -> type.projections().contains(projection))
                      .toList()));
    }
  }

  KernelFunction create(MapSettings settings) {
    return factory.apply(settings);
  }

  @Override
  public String toString() {
    return label;
  }
}
