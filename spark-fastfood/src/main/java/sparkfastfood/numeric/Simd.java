package sparkfastfood.numeric;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Chooses, once for each JVM, between the Vector API loops and the scalar ones. */
public final class Simd {
  private static final String MODULE = "jdk.incubator.vector";

  /** Below this the JDK emulates shuffles, and the scalar loops win. */
  private static final int MIN_LANES = 4;

  private static final Simd CHOICE = obstacle().map(Simd::scalar).orElseGet(Simd::widestVectors);

  private static final FoldVector FOLD_VECTORS =
      isActive() && VectorFloatLoops.LANES >= FoldVector.SIZE
          ? new VectorizedFoldVector()
          : new FoldVector();

  private static final ShortPairs SHORT_PAIRS =
      isActive() ? new VectorizedShortPairs() : new ShortPairs();

  private final Loops<double[]> doubles;
  private final Loops<float[]> floats;
  private final String description;

  private Simd(Loops<double[]> doubles, Loops<float[]> floats, String description) {
    this.doubles = doubles;
    this.floats = floats;
    this.description = description;
  }

  public static Loops<double[]> doubles() {
    return CHOICE.doubles;
  }

  public static Loops<float[]> floats() {
    return CHOICE.floats;
  }

  /** On the scalar path, those of one float. */
  public static int vectorBytes() {
    Lanes<float[]> lanes = floats().lanes();
    return Float.BYTES * (lanes == null ? 1 : lanes.count());
  }

  public static FoldVector foldVectors() {
    return FOLD_VECTORS;
  }

  static ShortPairs shortPairs() {
    return SHORT_PAIRS;
  }

  /** Whether any loop runs on the Vector API in this JVM. */
  public static boolean isActive() {
    return CHOICE.floats.getClass() != ScalarFloatLoops.class;
  }

  /** For the log: which path runs, and how to get a faster one. */
  public static String description() {
    return CHOICE.description;
  }

  private static Simd scalar(String reason) {
    return new Simd(
        new ScalarDoubleLoops(),
        new ScalarFloatLoops(),
        "Fastfood runs on the scalar path: " + reason);
  }

  private static Optional<String> obstacle() {
    if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
      return Optional.of(
          "for the faster SIMD path, add --add-modules="
              + MODULE
              + " to spark.driver.extraJavaOptions and spark.executor.extraJavaOptions.");
    }
    if (!option("UseCompiler").equals("true")
        || (option("TieredCompilation").equals("true") && !option("TieredStopAtLevel").equals("4"))
        || option("CompilationMode").equals("quick-only")) {
      return Optional.of(
          "the faster SIMD path needs HotSpot's optimising compiler, so drop -Xint and -XX:TieredStopAtLevel.");
    }
    if (!option("UseFMA").equals("true")) {
      return Optional.of("the faster SIMD path needs a CPU with fused multiply-add.");
    }
    if (option("UseAVX").isEmpty() && Runtime.version().feature() < 21) {
      return Optional.of("on this CPU the faster SIMD path needs JDK 21 or later.");
    }
    return Optional.empty();
  }

  private static Simd widestVectors() {
    int floatLanes = VectorFloatLoops.LANES;
    int bits = floatLanes * Float.SIZE;
    if (floatLanes < MIN_LANES || floatLanes > Loops.MAX_LANES) {
      return scalar("the SIMD path needs vectors of 128 to 512 bits, and these have " + bits + ".");
    }
    String line = "Fastfood runs on the SIMD path, with " + bits + "-bit vectors";
    return VectorDoubleLoops.LANES >= MIN_LANES
        ? new Simd(new VectorDoubleLoops(), new VectorFloatLoops(), line + ".")
        : new Simd(
            new ScalarDoubleLoops(),
            new VectorFloatLoops(),
            line + ", for precision float only: double needs 256 bits.");
  }

  /** A HotSpot flag's value, or the empty string where this JVM has no such flag. */
  private static String option(String name) {
    try {
      var hotSpot = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return hotSpot == null ? "" : hotSpot.getVMOption(name).getValue();
    } catch (IllegalArgumentException | LinkageError absent) {
      return "";
    }
  }
}
