package sparkfastfood.ml;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import sparkfastfood.numeric.ParamException;

/**
 * A refusal of the library's, with the Params that its remedy names. A program that has its own
 * names for the Params can give the advice in those.
 */
public record ParamError(String message, List<String> params) {
  /** Searches a failure and its causes. Empty if no Param would mend it. */
  public static Optional<ParamError> of(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .filter(ParamException.class::isInstance)
        .map(ParamException.class::cast)
        .map(found -> new ParamError(String.valueOf(found.getMessage()), found.params()))
        .findFirst();
  }

  /** The message, with another name for each Param of the remedy. */
  public String message(UnaryOperator<String> naming) {
    StringBuilder text = new StringBuilder(message);
    params.stream()
        .flatMap(
            param ->
                Pattern.compile("\\b" + Pattern.quote(param) + "\\b")
                    .matcher(message)
                    .results()
                    .reduce((earlier, later) -> later)
                    .stream())
        .sorted((left, right) -> Integer.compare(right.start(), left.start()))
        .forEachOrdered(
            (MatchResult name) ->
                text.replace(name.start(), name.end(), naming.apply(name.group())));
    return text.toString();
  }
}
