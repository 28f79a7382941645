package sparkfastfood.ml.param;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import org.jspecify.annotations.Nullable;
import scala.runtime.AbstractFunction1;
import sparkfastfood.numeric.ParamException;

/**
 * Declares Params with their ranges and defaults. A refusal says what they take, which Spark's own
 * does not.
 */
public final class CheckedParams {
  private CheckedParams() {}

  private interface Rule<T> extends Predicate<T>, Serializable {}

  private static final class Check<T> extends AbstractFunction1<T, Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String subject;
    private final String name;
    private final String takes;
    private final Rule<T> rule;
    private @Nullable Object byDefault;

    Check(Params owner, String name, String takes, Rule<T> rule) {
      this.subject = owner.uid() + " parameter " + name;
      this.name = name;
      this.takes = takes;
      this.rule = rule;
    }

    @Override
    public Object apply(@Nullable T value) {
      if (value == null || !rule.test(value)) {
        Object shown = value instanceof double[] values ? Arrays.toString(values) : value;
        throw new ParamException(
            subject + " given invalid value " + shown + ". It takes " + takes + ".", name);
      }
      return true;
    }

    String describe(String doc) {
      return doc + " Takes " + takes + ".";
    }
  }

  public static IntParam integer(Params owner, String name, String doc, int least, int most) {
    Check<Object> check =
        new Check<>(
            owner,
            name,
            least + " to " + most,
            value -> (int) value >= least && (int) value <= most);
    return new IntParam(owner, name, check.describe(doc), check);
  }

  public static DoubleParam number(
      Params owner, String name, String doc, double least, double most) {
    String range = (least + " to " + most).replaceAll("\\.0(?!\\d)", "").replace('E', 'e');
    Check<Object> check =
        new Check<>(owner, name, range, value -> (double) value >= least && (double) value <= most);
    return new DoubleParam(owner, name, check.describe(doc), check);
  }

  public static Param<String> choice(Params owner, String name, String doc, List<?> options) {
    List<String> names = options.stream().map(Object::toString).toList();
    Check<String> check =
        new Check<>(owner, name, "one of " + String.join(", ", names), names::contains);
    return new Param<>(owner, name, check.describe(doc), check);
  }

  public static Param<String> text(Params owner, String name, String doc) {
    return new Param<>(
        owner, name, doc, new Check<>(owner, name, "a column's name", value -> true));
  }

  public static DoubleArrayParam series(Params owner, String name, String doc, int maxLength) {
    Check<double[]> check =
        new Check<>(
            owner,
            name,
            "up to " + maxLength + " finite numbers of 0 or more, not all 0",
            values ->
                values.length <= maxLength
                    && Arrays.stream(values).allMatch(value -> value >= 0 && Double.isFinite(value))
                    && Arrays.stream(values).anyMatch(value -> value > 0));
    return new DoubleArrayParam(owner, name, check.describe(doc), check);
  }

  public static LongParam whole(Params owner, String name, String doc, long least) {
    Check<Object> check =
        new Check<>(owner, name, least + " or more", value -> (long) value >= least);
    return new LongParam(owner, name, least == Long.MIN_VALUE ? doc : check.describe(doc), check);
  }

  public static StringArrayParam texts(Params owner, String name, String doc) {
    return new StringArrayParam(
        owner,
        name,
        doc,
        new Check<String[]>(
            owner,
            name,
            "a list of texts",
            values -> Stream.of(values).allMatch(Objects::nonNull)));
  }

  public static BooleanParam flag(Params owner, String name, String doc) {
    return new Flag(owner, name, doc);
  }

  /** Spark's BooleanParam takes no check. */
  private static final class Flag extends BooleanParam {
    private static final long serialVersionUID = 1L;

    private final Check<Object> check;

    Flag(Params owner, String name, String doc) {
      super(owner, name, doc);
      this.check = new Check<>(owner, name, "true or false", value -> true);
    }

    @Override
    public scala.Function1<Object, Object> isValid() {
      return check;
    }
  }

  /** Gives a Param that was made here its default, for {@link #setDefaults} to find. */
  public static <P extends Param<?>> P byDefault(@Nullable Object value, P param) {
    ((Check<?>) param.isValid()).byDefault = value instanceof Enum<?> ? value.toString() : value;
    return param;
  }

  /** Each stage's constructor calls this. */
  public static void setDefaults(Params stage) {
    for (Param<?> param : stage.params()) {
      if (param.isValid() instanceof Check<?> check && check.byDefault != null) {
        stage.setDefault(stage.getParam(param.name()), check.byDefault);
      }
    }
  }

  /** A column's name, or empty if the Param is unset. */
  public static String column(Params stage, Param<String> param) {
    return stage.isDefined(param) ? stage.getOrDefault(param) : "";
  }

  /** Sets a Param, and returns the stage as the type that its setters chain on. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <T, V> T set(Params stage, Param<V> param, V value) {
    return (T) stage.set(param, value);
  }
}
