package sparkfastfood.table;

import java.util.List;

/** What the released {@code TableEncoderModel.coder()} returns: a {@link FeatureEncoder}. */
public abstract class TableCoder {
  protected TableCoder() {}

  /** The size of the encoded vector. */
  public abstract int width();

  /** A name for each of its features. */
  public abstract List<String> valueNames();
}
