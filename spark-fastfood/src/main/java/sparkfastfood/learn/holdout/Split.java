package sparkfastfood.learn.holdout;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Training rows and validation rows, by their positions in a sample. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Split(int[] fitted, int[] validation) implements Serializable {
  public static <T> List<T> pick(List<T> sample, int[] positions) {
    return IntStream.of(positions).mapToObj(sample::get).toList();
  }

  public boolean isUsable() {
    return fitted.length > 0 && validation.length > 0;
  }

  /** With at most so many rows on each side. */
  public Split limited(int mostFitted, int mostValidation) {
    return new Split(
        Arrays.copyOf(fitted, Math.min(fitted.length, mostFitted)),
        Arrays.copyOf(validation, Math.min(validation.length, mostValidation)));
  }

  /** The training rows, and then the validation rows. */
  public int[] both() {
    return ArrayUtils.addAll(fitted, validation);
  }
}
