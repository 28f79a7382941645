package sparkfastfood.kernel;

/** The values of the kernels' Params where users set none. */
public final class KernelDefaults {
  public static final double NU = 1.5;
  public static final double ALPHA = 1;
  public static final int ORDER = 3;
  public static final int DEGREE = 3;
  public static final double COEF0 = 1;

  private KernelDefaults() {}
}
