package sparkfastfood.job.read;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sparkfastfood.table.text.Texts;

/** A mistake in the files or the flags. Its message names the cause and the remedy. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  @FormatMethod
  public BadInputException(String format, @Nullable Object... arguments) {
    super(String.format(Locale.ROOT, format, arguments));
  }

  /** Users' text, short and on one line, for a message. */
  public static String quote(String text) {
    return Texts.quote(text);
  }
}
