package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Table;
import sparkfastfood.table.Reading;
import sparkfastfood.table.Recogniser;

/**
 * Which rows are held out for testing.
 *
 * @param time how to read the column that orders the rows, or null for a split by position
 * @param latest the last time that is trained on
 * @param keptBack rows that are trained on in any case, since their class would otherwise have none
 */
public record Split(
    double share, int column, @Nullable Reading time, double latest, Set<Long> keptBack)
    implements Serializable {
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  public static Split of(Table table, double share, int splitBy, Survey survey, LabelSpec label) {
    Split split =
        splitBy < 0
            ? new Split(share, -1, null, 0, Set.of())
            : byTime(table, share, splitBy, survey.times());
    Map<Double, TreeMap<Long, String>> byClass = new HashMap<>();
    ToDoubleFunction<@Nullable Object> classes = label.encoder(table.dialect().parser());
    if (label.task() == LabelSpec.Task.CLASSIFICATION) {
      survey
          .witnesses()
          .forEach(
              (text, rows) ->
                  byClass
                      .computeIfAbsent(classes.applyAsDouble(text), none -> new TreeMap<>())
                      .putAll(rows));
    }
    Set<Long> keptBack =
        byClass.values().stream()
            .filter(
                rows ->
                    rows.entrySet().stream()
                        .allMatch(row -> split.holdsOut(row.getKey(), row.getValue())))
            .map(TreeMap::firstKey)
            .collect(Collectors.toSet());
    return new Split(share, splitBy, split.time, split.latest, keptBack);
  }

  private static Split byTime(Table table, double share, int column, List<String> times) {
    String name = table.names().get(column);
    Recogniser recogniser =
        new Recogniser(
            name,
            table.dialect().parser().spelling(),
            ZoneOffset.UTC,
            times.stream().collect(Collectors.groupingBy(text -> text, Collectors.counting())));
    Reading time = Objects.requireNonNullElseGet(recogniser.asDate(), recogniser::asNumber);
    double[] sorted =
        times.stream().mapToDouble(time::place).filter(Double::isFinite).sorted().toArray();
    if (2 * sorted.length <= times.size() || sorted[0] == sorted[sorted.length - 1]) {
      throw new BadInputException(
          "Column %s does not hold different dates or numbers, so it cannot order the rows. Give --split-by another.",
          BadInputException.quote(name));
    }
    // Rows of one time stay together, and the last time is always held out.
    int at = Math.max(0, (int) Math.round((1 - share) * sorted.length) - 1);
    while (share > 0 && sorted[at] == sorted[sorted.length - 1]) {
      at--;
    }
    return new Split(
        share, column, time, share > 0 ? sorted[at] : Double.POSITIVE_INFINITY, Set.of());
  }

  public boolean holdsOut(RowCache.Numbered row) {
    Object cell = column < 0 ? null : row.cells()[column];
    return holdsOut(row.position(), cell == null ? "" : Survey.timeText(cell))
        && !keptBack.contains(row.position());
  }

  /**
   * Multiples of the golden ratio pick rows by position. The share is all but exact, sorted or
   * periodic files are sampled evenly, and no form of the file changes the pick.
   */
  private boolean holdsOut(long position, String when) {
    return time == null ? (position + 1) * GOLDEN_RATIO % 1 < share : time.place(when) > latest;
  }
}
