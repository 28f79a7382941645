package sparkfastfood.job.read;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How a file is written, so that its fields can be read and an output can match it.
 *
 * @param named whether the file names its columns
 * @param needsMark whether it came from a program that tells UTF-8 only by a byte-order mark
 * @param indices for LIBSVM only
 */
public record Dialect(
    Format format,
    char delimiter,
    FieldParser parser,
    boolean named,
    boolean needsMark,
    @Nullable IndexRange indices)
    implements Serializable {
  Dialect(Format format, char delimiter, FieldParser parser, boolean named, boolean needsMark) {
    this(format, delimiter, parser, named, needsMark, null);
  }
}
