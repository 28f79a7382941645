package sparkfastfood.job.read;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;

/** Turns Weka's ARFF into CSV with a header, line for line. */
final class Arff {
  static final Pattern START = Pattern.compile("(?i)(\\s*+%.*+)*+\\s*@relation\\s");

  private static final String QUOTED = "(['\"])((?:\\\\.|(?!\\1).)*+)\\1";
  private static final Pattern NAME =
      Pattern.compile("(?i)@attribute\\s+(?:" + QUOTED + "|([^\\s{]+))");
  private static final Pattern FIELD =
      Pattern.compile("(?:^|[,\\t])\\s*(?:" + QUOTED + "|([^,\\t]*))");

  private final List<String> names = new ArrayList<>();
  private boolean inData;

  String toCsv(String line) {
    String text = line.strip();
    if (text.isEmpty() || text.startsWith("%")) {
      return "";
    }
    if (!inData) {
      NAME.matcher(text).results().map(Arff::unquoted).forEach(names::add);
      inData = text.matches("(?i)@data\\b.*");
      return inData ? CsvRecords.line(names) : "";
    }
    if (text.startsWith("{")) {
      throw new BadInputException("The ARFF file is sparse. Save it as dense ARFF, or as LIBSVM.");
    }
    return CsvRecords.line(FIELD.matcher(text).results().map(Arff::unquoted).toList());
  }

  private static String unquoted(MatchResult field) {
    return field.group(3) != null ? field.group(3) : StringEscapeUtils.unescapeJava(field.group(2));
  }
}
