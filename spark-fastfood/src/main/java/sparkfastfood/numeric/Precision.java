package sparkfastfood.numeric;

import java.util.Locale;

/** The precision that features are computed in. */
public enum Precision {
  DOUBLE(1e100),
  FLOAT(1e15);

  private final double largest;

  Precision(double largest) {
    this.largest = largest;
  }

  public static Precision named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  public Loops<?> loops() {
    return this == DOUBLE ? Simd.doubles() : Simd.floats();
  }

  /** A size that can still be squared and summed without overflow. */
  public double largest() {
    return largest;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
