package sparkfastfood.job.prepare;

import java.util.Locale;

/** How columns become the kernel's inputs. */
public enum Preparation {
  /** Scaled robustly, and weighed by a learned metric. */
  LEARNED,

  /** Each number from 0 to 1, and a 0/1 value for each category. */
  RANGE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
