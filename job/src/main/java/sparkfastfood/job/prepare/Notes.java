package sparkfastfood.job.prepare;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.ml.TableNote;

/**
 * What was assumed, inferred and left out. Each note is shown as it comes, once, and kept for the
 * summary.
 */
public final class Notes {

  /** The Params whose flags are not just their names in lower case with dashes. */
  private static final Map<String, String> FLAGS =
      Map.of(
          "labelCol",
          "--label",
          "timeCol",
          "--split-by",
          "groupCol",
          "--group-by",
          "excludeCols",
          "--exclude",
          "categoricalCols",
          "--categorical",
          "numericCols",
          "--numeric",
          "missingValues",
          "--missing",
          "notMissingValues",
          "--not-missing",
          "topK",
          "--top",
          "threshold",
          "predict --threshold");

  private static final Map<String, String> VALUES = Map.of("dayFirst", "dmy", "monthFirst", "mdy");

  private final Set<String> said = new LinkedHashSet<>();
  private final Set<String> columnDescriptions = new HashSet<>();

  private final Logger log;

  public Notes() {
    this(LoggerFactory.getLogger(Notes.class));
  }

  private Notes(Logger log) {
    this.log = log;
  }

  /** For a second fit, which would say the same. */
  public static Notes silent() {
    return new Notes(org.slf4j.helpers.NOPLogger.NOP_LOGGER);
  }

  public static String flag(String param) {
    return FLAGS.getOrDefault(
        param, "--" + param.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT));
  }

  public void add(String note) {
    if (said.add(note)) {
      log.info(note);
    }
  }

  public void warn(String note) {
    if (said.add(note)) {
      log.warn(note);
    }
  }

  /** Adds a note that only says how a column was read, which the report shows in a table. */
  void addColumnDescription(String note) {
    columnDescriptions.add(note);
    add(note);
  }

  public void add(TableNote note) {
    if (note.finding().startsWith("Left out as ")) {
      return; // Inputs lists those columns, with the flags that would keep them.
    }
    String value =
        switch (note.param()) {
          case "exactLabels" -> "";
          case "dateOrder" -> " " + VALUES.get(note.value());
          case "timeCol", "groupCol", "excludeCols" -> " " + BadInputException.quote(note.value());
          default -> " " + note.value();
        };
    String text =
        note.purpose().isEmpty()
            ? note.finding()
            : "%s To %s, pass %s%s."
                .formatted(note.finding(), note.purpose(), flag(note.param()), value);
    if (note.warning()) {
      warn(text);
    } else {
      add(text);
    }
  }

  public List<String> all() {
    return List.copyOf(said);
  }

  public List<String> withoutColumnDescriptions() {
    return said.stream().filter(note -> !columnDescriptions.contains(note)).toList();
  }
}
