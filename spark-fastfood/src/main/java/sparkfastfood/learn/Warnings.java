package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.TableFunction;
import sparkfastfood.model.explain.Permutation;
import sparkfastfood.model.explain.Scoring;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.Label;
import sparkfastfood.table.Note;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.Tokeniser;
import sparkfastfood.table.text.Texts;

/** What the user must know of a table's columns, and of how its model did. */
final class Warnings {
  private static final int ROWS = 4096;
  private static final int MAX_COLUMNS = 512;

  /**
   * A column gives the label away if rows that are alike in it differ by this share of what any two
   * do.
   */
  private static final double LEAK_OF_CLASS = 0.03;

  private static final double LEAK_OF_NUMBER = 0.003;
  private static final int LEAST_GROUPS = 20;
  private static final Pattern KEY_NAME =
      Pattern.compile(
          "(?i).*(customer|client|user|patient|subject|account|member|device|session|person|student|household).*|(.*[_ .-])?(id|key)|(?-i:.*[a-z]I[dD])");

  /** A model must remove this share of the linear one's loss to be called better. */
  private static final double LEAST_GAIN = 0.01;

  private Warnings() {}

  static List<Note> ofLeaks(TableFunction function, List<TableInstance> sample) {
    List<TableInstance> rows = sample.subList(0, Math.min(ROWS, sample.size()));
    boolean classes = function.response().holdsClasses();
    int[] inputs = function.inputs();
    List<ColumnType> columnTypes = function.columnTypes();
    double chance =
        IntStream.range(0, rows.size())
            .mapToDouble(
                r -> gap(rows.get(r), rows.get(Permutation.donor(r, rows.size())), classes))
            .sum();
    // A lone input is meant to tell the label, and a series' neighbours in time are alike anyway.
    return IntStream.of(inputs)
        .filter(
            c ->
                inputs.length > 1
                    && rows.size() >= 2 * LEAST_GROUPS
                    && columnTypes.get(c).kind() != ColumnType.Kind.DATE)
        .limit(MAX_COLUMNS)
        .parallel()
        .filter(
            c ->
                gapsInOrderOf(c, columnTypes.get(c), rows, classes)
                    < (classes ? LEAK_OF_CLASS : LEAK_OF_NUMBER) * chance)
        .mapToObj(
            c ->
                Note.warning(
                        "Column %s alone all but gives the label away. If it is only known afterwards, the model will fail in use."
                            .formatted(Texts.quote(columnTypes.get(c).name())))
                    .to("leave it out", "excludeCols", columnTypes.get(c).name()))
        .toList();
  }

  private static double gap(TableInstance one, TableInstance other, boolean classes) {
    return classes
        ? one.label() == other.label() ? 0 : 1
        : Math.pow(one.label() - other.label(), 2);
  }

  private static double gapsInOrderOf(
      int column, ColumnType columnType, List<TableInstance> rows, boolean classes) {
    List<TableInstance> sorted =
        rows.stream()
            .sorted(
                columnType.kind() == ColumnType.Kind.NUMBER
                    ? Comparator.comparingDouble(row -> row.fields().number(column))
                    : Comparator.comparingLong(row -> row.fields().key(column)))
            .toList();
    // The step from one category to the next says nothing, unless a category has just one row.
    IntPredicate joins =
        r ->
            r > 0
                && r < sorted.size()
                && sorted.get(r - 1).fields().key(column) == sorted.get(r).fields().key(column);
    return IntStream.range(1, sorted.size())
        .filter(r -> joins.test(r) || !joins.test(r + 1))
        .mapToDouble(r -> gap(sorted.get(r - 1), sorted.get(r), classes))
        .sum();
  }

  /** The column that most looks like the key of customers who each have several rows. */
  static Optional<Note> ofKeys(FeatureEncoder encoder, List<TableInstance> sample) {
    int[] varying =
        IntStream.range(0, encoder.columns().size())
            .filter(encoder::hasValues)
            .limit(MAX_COLUMNS / 8)
            .toArray();
    List<ParsedRow> rows =
        TableInstance.fields(sample.subList(0, Math.min(4 * ROWS, sample.size())));
    List<Integer> evidence =
        Cores.map(
            Math.min(MAX_COLUMNS / 8, encoder.columns().size()),
            c -> keyEvidence(encoder.columns().get(c).columnType(), c, varying, rows));
    return IntStream.range(0, evidence.size())
        .filter(c -> evidence.get(c) >= 2)
        .boxed()
        .max(Comparator.comparing(evidence::get))
        .map(c -> encoder.columns().get(c).name())
        .map(
            name ->
                Note.of(
                        "Column %s repeats like a customer's key, so the scores are for keys that training has seen."
                            .formatted(Texts.quote(name)))
                    .to("train and score for new ones", "groupCol", name));
  }

  /** Its name, and the other columns that stay the same from row to row of a key. */
  private static int keyEvidence(
      ColumnType columnType, int column, int[] others, List<ParsedRow> rows) {
    boolean whole =
        columnType.kind() == ColumnType.Kind.NUMBER
            && rows.stream().noneMatch(row -> Math.abs(row.number(column) % 1) > 0);
    if (!whole
        && (columnType.kind() != ColumnType.Kind.CATEGORY
            || columnType.tokeniser().style() == Tokeniser.Style.WORDS)) {
      return 0;
    }
    Map<Long, ParsedRow> firsts = new HashMap<>();
    List<ParsedRow[]> pairs = new ArrayList<>();
    for (ParsedRow row : rows) {
      ParsedRow first = firsts.putIfAbsent(row.key(column), row);
      if (first != null && row.key(column) != ParsedRow.MISSING) {
        pairs.add(new ParsedRow[] {first, row});
      }
    }
    if (firsts.size() < LEAST_GROUPS || 4 * pairs.size() < rows.size()) {
      return 0;
    }
    List<ParsedRow> keys = List.copyOf(firsts.values());
    long fixed =
        IntStream.of(others)
            .filter(
                c ->
                    c != column
                        && pairs.stream().allMatch(pair -> pair[0].key(c) == pair[1].key(c))
                        && 4 * keys.stream().mapToLong(row -> row.key(c)).distinct().count()
                            > keys.size())
            .count();
    return (int) fixed + (KEY_NAME.matcher(columnType.name()).matches() ? 2 : 0) + (whole ? 0 : 1);
  }

  /** Classes that held-out rows have, but that none of them was predicted to be. */
  static Optional<Note> ofRareClasses(
      Label label, Scoring heldOut, int positive, double threshold) {
    Set<Integer> predicted =
        heldOut.points().stream().map(point -> (int) point[1]).collect(Collectors.toSet());
    Set<Integer> present =
        heldOut.points().stream().map(point -> (int) point[0]).collect(Collectors.toSet());
    List<String> never =
        IntStream.range(0, label.classes().size())
            .filter(k -> present.contains(k) && !predicted.contains(k))
            .mapToObj(k -> Texts.quote(label.classes().get(k)))
            .toList();
    if (never.isEmpty() || heldOut.rows() == 0) {
      return Optional.empty();
    }
    Note note =
        Note.warning(
            "The class %s%s is never predicted on held-out rows, since another is always likelier."
                .formatted(
                    never.get(0),
                    never.size() > 1 ? ", like " + (never.size() - 1) + " more," : ""));
    return Optional.of(
        Double.isNaN(threshold) || predicted.contains(positive)
            ? note
            : note.to("predict it with the best held-out F1", "threshold", Texts.of(threshold)));
  }

  static Optional<Note> ofLinear(FitSummary.HeldOutScores validation) {
    ToDoubleFunction<List<FitSummary.Score>> loss =
        scores ->
            scores.stream()
                .filter(score -> Set.of("rmse", "logLoss").contains(score.name()))
                .mapToDouble(FitSummary.Score::value)
                .sum();
    return loss.applyAsDouble(validation.scores())
            >= (1 - LEAST_GAIN) * loss.applyAsDouble(validation.linear())
        ? Optional.of(
            Note.of(
                "On held-out rows the model is no better than a linear one, so the columns may hold little more than that finds."))
        : Optional.empty();
  }
}
