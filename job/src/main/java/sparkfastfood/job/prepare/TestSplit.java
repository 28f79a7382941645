package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.Table;
import sparkfastfood.ml.LabelSurvey;
import sparkfastfood.ml.RowOrder;
import sparkfastfood.ml.TableRegressor;

/**
 * Which rows are held out for testing: the latest, whole groups, or else a share by position. With
 * both a time and a group, the test rows are the latest of new groups, and training sees neither.
 *
 * @param keptBack rows that are trained on in any case, since their class would otherwise have none
 */
public record TestSplit(
    double share,
    RoleColumns roles,
    @Nullable RowOrder time,
    @Nullable RowOrder groups,
    Set<Long> keptBack)
    implements Serializable {
  private static final double GOLDEN_RATIO = 0.6180339887498949;
  private static final double NEW_GROUPS_AMONG_LATER = 1.0 / 3;

  /** Every row is on both sides. */
  public static final TestSplit NONE =
      new TestSplit(0, RoleColumns.ofLabel(-1, -1), null, null, Set.of());

  public static TestSplit of(
      Table table, RowCache rows, RoleColumns roles, double share, LabelSurvey label) {
    if (share == 0) {
      return NONE;
    }
    TableRegressor stage = Inputs.respell(new TableRegressor(), table);
    TestSplit split =
        new TestSplit(
            share,
            roles,
            roles.time() < 0
                ? null
                : RowOrder.latest(
                    rows.fields(roles.time()),
                    stage.setTimeCol(table.names().get(roles.time())),
                    share),
            roles.group() < 0
                ? null
                : RowOrder.groups(
                    rows.fields(roles.group()),
                    stage.setGroupCol(table.names().get(roles.group())),
                    roles.time() < 0 ? share : NEW_GROUPS_AMONG_LATER),
            Set.of());
    return label.classes().isEmpty()
        ? split
        : new TestSplit(
            share, roles, split.time, split.groups, split.firstOfLostClasses(rows, label));
  }

  private Set<Long> firstOfLostClasses(RowCache rows, LabelSurvey label) {
    List<HashMap<Double, Long>> parts =
        Parts.of(
            rows.rows(roles.label(), roles.time(), roles.group()),
            part -> {
              ToDoubleFunction<@Nullable Object> classes = label.encoder();
              // A class that is trained on gets -1.
              HashMap<Double, Long> first = new HashMap<>();
              part.forEachRemaining(
                  row ->
                      first.merge(
                          classes.applyAsDouble(row.fields()[roles.label()]),
                          trains(row) ? -1 : row.position(),
                          Math::min));
              return first;
            });
    return parts.stream()
        .flatMap(part -> part.entrySet().stream())
        .filter(found -> found.getKey() >= 0)
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, Math::min))
        .values()
        .stream()
        .filter(position -> position >= 0)
        .collect(Collectors.toSet());
  }

  /** The test rows, in words. */
  public String describe() {
    return time == null
        ? groups == null ? "a random share of the rows" : "new groups"
        : groups == null ? "the latest rows" : "the latest rows of new groups";
  }

  boolean trains(RowCache.Numbered row) {
    return share == 0 || heldOutWays(row) == 0 || keptBack.contains(row.position());
  }

  boolean tests(RowCache.Numbered row) {
    return share == 0
        || (heldOutWays(row) == (time != null && groups != null ? 2 : 1)
            && !keptBack.contains(row.position()));
  }

  /**
   * Multiples of the golden ratio pick rows by position. The share is all but exact, sorted or
   * periodic files are sampled evenly, and no form of the file changes the pick.
   */
  private int heldOutWays(RowCache.Numbered row) {
    if (time == null && groups == null) {
      return (row.position() + 1) * GOLDEN_RATIO % 1 < share ? 1 : 0;
    }
    return (time != null && time.holdsOut(row.fields()[roles.time()]) ? 1 : 0)
        + (groups != null && groups.holdsOut(row.fields()[roles.group()]) ? 1 : 0);
  }
}
