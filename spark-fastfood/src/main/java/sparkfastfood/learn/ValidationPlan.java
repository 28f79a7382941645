package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.additive.RowSummary;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.problem.Origin;

/**
 * Divides a table into training rows, validation rows, which make the choices, and test rows, which
 * give the reported scores. A small table cannot spare test rows, and reports its validation
 * scores. A large one also brings validation rows from outside the sample to the driver: the marked
 * rows, more rows as the table grows, and more rows of its rare classes.
 *
 * @param rows all the rows, whose sample has the validation rows and no test rows
 * @param withoutTest the same, less the test rows
 */
record ValidationPlan(
    TrainingSet rows, TrainingSet withoutTest, Holdout holdout, @Nullable TestRows test) {
  /** The validation rows and the test rows each number this many times the root of the table's. */
  private static final double ROWS_PER_ROOT = 12;

  /** Each of the two sets tries for this many rows of a class, within this share of the class. */
  private static final int ROWS_OF_CLASS = 500;

  private static final double MAX_SHARE = 0.05;

  /** Fewer test rows or groups than this would give noisier scores than the validation rows do. */
  private static final int LEAST_TEST_ROWS = 1000;

  private static final int LEAST_TEST_GROUPS = 30;

  static ValidationPlan of(TrainingSet table, Holdout.Use use, boolean grouped) {
    if (!table.isLarge()) {
      return new ValidationPlan(table, table, holdout(use, grouped, table.sample()), null);
    }
    return switch (use) {
      case ROWS, GROUPS -> exchangeable(table, use, grouped);
      case LATER -> later(table, grouped);
      case MARKED -> marked(table, grouped);
    };
  }

  private static ValidationPlan exchangeable(TrainingSet table, Holdout.Use use, boolean grouped) {
    TestRows test = randomTestRows(table, use);
    List<TableInstance> sample =
        table.sample().stream().filter(row -> test == null || !test.contains(row)).toList();
    Holdout holdout = holdout(use, grouped, sample);
    if (use == Holdout.Use.GROUPS) {
      return withTest(
          table.view(row -> test != null && test.contains(row) ? row.marked() : row, sample),
          holdout,
          test);
    }
    // The sample validates on the least keys. Further rows are taken from the greatest.
    double sampled = holdout.cut() / (double) Long.MAX_VALUE;
    double rows = (double) table.totals().rows();
    double base =
        Math.max(
            sampled,
            Math.min(
                MAX_SHARE, Math.min(ROWS_PER_ROOT * Math.sqrt(rows), sample.size() / 2.0) / rows));
    double[] shares = stratified(table, base, sample.size() / 8);
    long lastKey = lastKey(table.sample());
    TrainingSet.RowMapper further =
        row ->
            (double) row.origin().key()
                        > (1 + sampled - share(shares, row)) * (double) Long.MAX_VALUE
                    && row.origin().key() > lastKey
                    && (test == null || !test.contains(row))
                ? row.marked()
                : null;
    List<TableInstance> added =
        Arrays.stream(shares).anyMatch(share -> share > sampled)
            ? select(table, further, sample.size())
            : List.of();
    int validating =
        (int) sample.stream().filter(row -> holdout.isValidation(row.origin())).count();
    List<TableInstance> merged =
        interleave(sample, added, validating).stream()
            .map(
                row ->
                    holdout.isValidation(row.origin())
                        ? row.weighing(row.weight() * base / share(shares, row))
                        : row)
            .toList();
    return withTest(
        table.view(
            row ->
                further.apply(row) != null || (test != null && test.contains(row))
                    ? row.marked()
                    : row,
            merged),
        holdout,
        test);
  }

  private static @Nullable TestRows randomTestRows(TrainingSet table, Holdout.Use use) {
    double rows = (double) table.totals().rows();
    double share = Math.min(MAX_SHARE, ROWS_PER_ROOT / Math.sqrt(rows));
    if (share * rows < LEAST_TEST_ROWS) {
      return null;
    }
    if (use == Holdout.Use.ROWS) {
      return new TestRows(stratified(table, share, Integer.MAX_VALUE), null, -1);
    }
    TestRows test = new TestRows(new double[] {share}, null, -1);
    List<TableInstance> sampled = table.sample().stream().filter(test::contains).toList();
    long groups = sampled.stream().mapToLong(row -> row.origin().group()).distinct().count();
    return groups >= LEAST_TEST_GROUPS && sampled.size() <= 2 * MAX_SHARE * table.sample().size()
        ? test
        : null;
  }

  /** The share to take of each class: at least the given one, and more of the rare classes. */
  private static double[] stratified(TrainingSet table, double least, int rowsOfAllClasses) {
    double[] classes = table.totals().shares();
    double wanted =
        Math.min(ROWS_OF_CLASS, (double) rowsOfAllClasses / Math.max(1, classes.length));
    return classes.length < 2
        ? new double[] {least}
        : Arrays.stream(classes)
            .map(
                own ->
                    Math.max(
                        least,
                        Math.min(MAX_SHARE, wanted / (own * (double) table.totals().rows()))))
            .toArray();
  }

  private static double share(double[] shares, TableInstance row) {
    return shares[shares.length == 1 ? 0 : (int) row.label()];
  }

  private static ValidationPlan later(TrainingSet table, boolean grouped) {
    List<TableInstance> sample = table.sample();
    Holdout holdout = holdout(Holdout.Use.LATER, grouped, sample);
    double share =
        (double) sample.stream().filter(row -> holdout.isValidation(row.origin())).count()
            / sample.size();
    return withTest(
        table,
        holdout,
        halfOfTheRest(
            holdout, lastKey(sample), share * (double) (table.totals().rows() - sample.size())));
  }

  private static ValidationPlan marked(TrainingSet table, boolean grouped) {
    int limit = table.sample().size() / 2;
    List<TableInstance> marked = select(table, row -> row.origin().marked() ? row : null, limit);
    List<TableInstance> others =
        table.sample().stream().filter(row -> !row.origin().marked()).toList();
    // Tuning takes the sample's first rows, which must hold enough of the marked ones.
    List<TableInstance> sample = interleave(others, marked, Holdout.FOLDS * marked.size());
    Holdout holdout = holdout(Holdout.Use.MARKED, grouped, sample);
    long lastKey = lastKey(marked);
    double rest =
        marked.size() < limit ? 0 : limit * ((double) Long.MAX_VALUE / (double) lastKey - 1);
    return withTest(table.view(row -> row, sample), holdout, halfOfTheRest(holdout, lastKey, rest));
  }

  /** Of the validation rows that the driver lacks, half are test rows, and half choose crosses. */
  private static @Nullable TestRows halfOfTheRest(Holdout holdout, long lastKey, double rest) {
    return rest / 2 < LEAST_TEST_ROWS ? null : new TestRows(new double[] {0.5}, holdout, lastKey);
  }

  private static ValidationPlan withTest(
      TrainingSet rows, Holdout holdout, @Nullable TestRows test) {
    return new ValidationPlan(
        rows,
        test == null ? rows : rows.view(row -> test.contains(row) ? null : row, rows.sample()),
        holdout,
        test);
  }

  private static long lastKey(List<TableInstance> rows) {
    return rows.stream().mapToLong(row -> row.origin().key()).max().orElse(0);
  }

  /** Spreads the added rows evenly among the first {@code span} of the others. */
  private static List<TableInstance> interleave(
      List<TableInstance> rows, List<TableInstance> added, int span) {
    List<TableInstance> merged = new ArrayList<>();
    int from = 0;
    for (int i = 0; i < added.size(); i++) {
      int to = (int) ((long) Math.min(span, rows.size()) * i / added.size());
      merged.addAll(rows.subList(from, to));
      merged.add(added.get(i));
      from = to;
    }
    merged.addAll(rows.subList(from, rows.size()));
    return merged;
  }

  /**
   * Brings the rows that a mapper keeps to the driver, in one pass: at most those with the least
   * keys.
   */
  private static List<TableInstance> select(
      TrainingSet table, TrainingSet.RowMapper mapper, int limit) {
    List<HashSample.Held<TableInstance>> held =
        table.summarise(new Selection(mapper, limit)).items();
    // The greatest keys may have been asked for, whose order is not random across classes.
    return held.stream()
        .map(row -> row.item().weighing(row.weight()))
        .sorted(Comparator.comparingLong(row -> SplitMix64.hash(row.origin().key(), 6)))
        .toList();
  }

  private record Selection(TrainingSet.RowMapper mapper, int limit)
      implements RowSummary<HashSample<TableInstance>> {
    @Override
    public HashSample<TableInstance> of(Iterator<TableInstance> rows) {
      HashSample<TableInstance> sample = new HashSample<>(limit, Long.MAX_VALUE);
      rows.forEachRemaining(
          row -> {
            TableInstance kept = mapper.apply(row);
            if (kept != null) {
              sample.add(kept.origin().key(), kept, kept.weight(), 1);
            }
          });
      return sample;
    }

    @Override
    public HashSample<TableInstance> merge(
        HashSample<TableInstance> first, HashSample<TableInstance> second) {
      return first.merge(second);
    }
  }

  private static Holdout holdout(Holdout.Use use, boolean grouped, List<TableInstance> sample) {
    List<Origin> origins = TableInstance.origins(sample);
    Holdout holdout = Holdout.of(use, grouped, origins);
    if (use == Holdout.Use.LATER && !new Splits(holdout, origins).main().isUsable()) {
      holdout = Holdout.of(use, false, origins); // There are too few groups to hold out both ways.
    }
    if (!new Splits(holdout, origins).main().isUsable()) {
      throw new ParamException(
          switch (use) {
            case LATER ->
                "The time does not hold different dates or numbers, so it cannot order the rows. Set another timeCol.";
            case GROUPS ->
                "All the rows are of one group, so none can be held out. Set another groupCol.";
            case MARKED ->
                "Either no row or every row is marked for validation. Mark some in validationIndicatorCol.";
            case ROWS ->
                "All the rows are the same, so there is nothing to learn. Check the input.";
          },
          "timeCol",
          "groupCol");
    }
    return holdout;
  }
}
