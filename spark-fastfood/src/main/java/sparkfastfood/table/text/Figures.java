package sparkfastfood.table.text;

import java.util.Locale;
import java.util.Map;

/** Writes figures for people to read, the same in any locale. */
public final class Figures {
  private static final Map<String, String> SCORES =
      Map.of(
          "rmse",
          "RMSE",
          "mae",
          "MAE",
          "r2",
          "R²",
          "auc",
          "AUC",
          "logLoss",
          "log loss",
          "averagePrecision",
          "average precision");

  private Figures() {}

  /** Four significant digits. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return "none";
    }
    return value == 0
        ? "0"
        : String.format(
            Locale.ROOT, Math.abs(value) >= 1000 && Math.abs(value) < 1e9 ? "%.0f" : "%.4g", value);
  }

  public static String percent(double share) {
    return String.format(Locale.ROOT, share >= 0.0995 ? "%.0f%%" : "%.1f%%", 100 * share);
  }

  /** The usual name of the score that has this key. */
  public static String scoreName(String key) {
    return SCORES.getOrDefault(key, key);
  }
}
