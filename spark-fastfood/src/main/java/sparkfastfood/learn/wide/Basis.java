package sparkfastfood.learn.wide;

import java.util.Locale;

/** What a kernel machine's features are. */
public enum Basis {
  AUTO,
  /** Random features. */
  FASTFOOD,
  /** The kernel's values at some training rows (Nyström's method). */
  LANDMARKS;

  public static Basis named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
