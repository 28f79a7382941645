package sparkfastfood.job.prepare;

/** The columns that the job adds for itself. Saved pipelines hold these names. */
public final class OwnColumns {
  public static final String PREFIX = "fastfood_";
  public static final String LABEL = PREFIX + "label";
  public static final String WEIGHT = PREFIX + "weight";
  public static final String ENCODED = PREFIX + "encoded";

  /** What the kernel takes. */
  public static final String INPUTS = PREFIX + "inputs";

  public static final String FEATURES = PREFIX + "features";
  public static final String SCORES = PREFIX + "scores";
  public static final String PROBABILITIES = PREFIX + "probabilities";
  public static final String TOP = PREFIX + "top";
  public static final String CLASS = PREFIX + "class";
  public static final String VARIANCE = PREFIX + "variance";

  public static final String PREDICTION = PREFIX + "prediction";
  public static final String LOWER = PREFIX + "lower";
  public static final String UPPER = PREFIX + "upper";
  public static final String CONTRIBUTIONS = PREFIX + "contributions";

  /** Whether a row could not be read. */
  public static final String BROKEN = PREFIX + "broken";

  /** The JSON object that a row was read from, or null. */
  public static final String SOURCE = PREFIX + "source";

  private OwnColumns() {}
}
