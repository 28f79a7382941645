package sparkfastfood.learn.additive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.additive.AdditiveChoices;
import sparkfastfood.model.additive.Curve;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Source.Aspect;
import sparkfastfood.model.additive.Term;
import sparkfastfood.model.additive.Tokens;
import sparkfastfood.table.ColumnStats;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.Histogram;
import sparkfastfood.table.ParsedRow;
import sparkfastfood.table.Tokeniser;

/** The candidate terms of a table's columns, with their knots and keys from a sample. */
public final class Terms {
  /**
   * The most slots of a sample's tokens together, and the most weights of those for all the
   * outputs.
   */
  private static final int MAX_SLOTS = 1 << 19;

  private static final int MAX_WEIGHTS = 1 << 20;
  private static final int LEAST_SLOTS = 32;

  private static final int PIECES = 16;
  private static final int MAX_TAIL_PIECES = 5;
  private static final int TIME_PIECES = 40;
  private static final int SEASON_PIECES = 18;

  /** Many numbers share this many pieces. */
  private static final int PIECE_BUDGET = 4096;

  /**
   * A value this many times as far from the median as all those before it is an outlier, and gets
   * no knot.
   */
  private static final double FENCE = 5;

  /**
   * A piece of a long tail is split until it is no more than this many times as long as the one
   * before.
   */
  private static final double STRETCH = 4;

  private static final double MONTH = 31 * 86_400;

  /** What the terms may be. */
  public enum Scope {
    /** A line for each number, and a weight for each category. */
    LINEAR,
    /** Curves, and a weight for each frequent category. */
    PLAIN,
    FULL
  }

  private final List<ParsedRow> sample;
  private final Scope scope;
  private final int time;
  private final boolean partial;
  private final List<ColumnStats> columns;
  private final int budget;
  private final List<Term> singles = new ArrayList<>();
  private final List<Source> codes = new ArrayList<>();

  private final Set<Source> incomplete = new HashSet<>();

  /**
   * @param time the column whose trend goes on, or -1
   * @param partial whether the table has more rows than the sample
   */
  public Terms(
      List<ColumnStats> columns,
      List<ParsedRow> sample,
      Scope scope,
      int time,
      boolean partial,
      int outputs) {
    this.sample = sample;
    this.scope = scope;
    this.time = time;
    this.partial = partial;
    this.columns = columns;
    this.budget = maxSlots(outputs);
    int numbers =
        columns.stream()
            .mapToInt(
                column ->
                    column.vectors() != null
                        ? column.vectors().scales().size()
                        : column.numbers() != null ? 1 : 0)
            .sum();
    int pieces =
        scope == Scope.LINEAR
            ? 2
            : Math.max(
                2,
                Math.min(
                    scope == Scope.FULL ? PIECES : PIECES / 2,
                    Math.min(PIECE_BUDGET, budget / 4) / Math.max(1, numbers)));
    List<Source> keyed = new ArrayList<>();
    for (Candidates candidates :
        Cores.map(columns.size(), c -> candidates(columns.get(c), c, pieces))) {
      singles.addAll(candidates.curves);
      keyed.addAll(candidates.keyed);
      codes.addAll(candidates.codes);
    }
    singles.addAll(tokens(keyed, budget * 3 / 4));
  }

  /** A column's curves, the sources that get tokens, and those that may be paired. */
  private record Candidates(List<Curve> curves, List<Source> keyed, List<Source> codes) {
    void addCode(Source source) {
      keyed.add(source);
      codes.add(source);
    }
  }

  private Candidates candidates(ColumnStats column, int c, int pieces) {
    Candidates candidates = new Candidates(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    ColumnStats.Categories categories = column.categories();
    if (column.numbers() != null) {
      addNumberTerms(
          column.numbers(),
          column.columnType().kind() == ColumnType.Kind.DATE,
          c,
          pieces,
          candidates);
    } else if (column.vectors() != null
        && column.vectors().scales().isEmpty()
        && scope != Scope.PLAIN) {
      candidates.keyed.add(new Source(Aspect.VALUES, c));
    } else if (column.vectors() != null) {
      IntStream.range(0, column.vectors().scales().size())
          .forEach(i -> addCurve(new Source(Aspect.POSITION, c, i, null), pieces, candidates));
    } else if (categories != null && categories.keys().length > 1) {
      if (scope == Scope.PLAIN
          ? categories.frequent() > 1
          : categories.indicated() > 0 || column.standing() != ColumnStats.Standing.IDENTIFIER) {
        candidates.addCode(new Source(Aspect.CODE, c));
      }
      Tokeniser.Style style =
          scope == Scope.FULL ? column.columnType().tokeniser().style() : Tokeniser.Style.NONE;
      if (style != Tokeniser.Style.NONE) {
        candidates.keyed.add(
            new Source(style == Tokeniser.Style.ITEMS ? Aspect.ITEMS : Aspect.WORDS, c));
      }
      if (style == Tokeniser.Style.NAMES) {
        candidates.keyed.add(new Source(Aspect.GRAMS, c));
      }
    }
    return candidates;
  }

  private void addNumberTerms(
      ColumnStats.Numbers stats, boolean dates, int c, int pieces, Candidates candidates) {
    Histogram values =
        addCurve(
            new Source(Aspect.NUMBER, c),
            c == time && scope == Scope.FULL ? TIME_PIECES : pieces,
            candidates);
    if (scope == Scope.LINEAR) {
      return;
    }
    if (c == time && scope == Scope.FULL && values.size() > 2) {
      // Periods absorb passing effects, which would otherwise distort the level that is carried
      // forward.
      int span = Math.getExponent(values.quantile(0.99) - values.quantile(0.01));
      IntStream.of(span - 3, span - 6, span - 9)
          .filter(length -> 1 << (span - length) < values.size())
          .forEach(length -> candidates.keyed.add(new Source(Aspect.PERIOD, c, length, null)));
    }
    if (stats.hour()) {
      candidates.addCode(new Source(Aspect.HOUR, c));
    }
    if (stats.weekday()) {
      candidates.addCode(new Source(Aspect.WEEKDAY, c));
    }
    if (stats.season()) {
      addCurve(new Source(Aspect.TIME_OF_YEAR, c), SEASON_PIECES, candidates);
    }
    if (scope == Scope.FULL
        && stats.weekday()
        && stats.scale().max() - stats.scale().min() > 3 * MONTH) {
      candidates.keyed.add(new Source(Aspect.DAY_OF_MONTH, c));
    }
    if (scope == Scope.FULL && stats.weekday() && stats.season()) {
      candidates.keyed.add(new Source(Aspect.DAY_OF_YEAR, c));
    }
    boolean repeats =
        values.size() > 1
            && Arrays.stream(values.counts()).filter(count -> count == 1).sum()
                < values.total() / 2;
    if (scope == Scope.FULL
        && !dates
        && repeats
        && Arrays.stream(values.values()).allMatch(value -> value == Math.rint(value))) {
      candidates.codes.add(new Source(Aspect.CODE, c));
      // A curve with a knot at every value says all that codes could.
      if (values.size() > pieces + 1) {
        candidates.keyed.add(new Source(Aspect.CODE, c));
      }
    }
  }

  private Histogram addCurve(Source source, int pieces, Candidates candidates) {
    Histogram values = Histogram.of(sample.size(), r -> source.number(sample.get(r)));
    if (values.size() < 2) {
      return values;
    }
    double median = values.quantile(0.5);
    double[] tame = tame(values, median);
    double[] knots =
        tame.length <= pieces + 1
            ? tame
            : DoubleStream.concat(
                    DoubleStream.of(tame[0], median, tame[tame.length - 1]),
                    Arrays.stream(values.innerKnots(pieces)))
                .filter(knot -> knot >= tame[0] && knot <= tame[tame.length - 1])
                .sorted()
                .distinct()
                .toArray();
    if (knots.length > 3 && knots.length < tame.length) {
      knots =
          Stream.of(
                  DoubleStream.of(knots),
                  tail(median, knots[1], knots[0]),
                  tail(median, knots[knots.length - 2], knots[knots.length - 1]))
              .flatMapToDouble(some -> some)
              .sorted()
              .distinct()
              .toArray();
    }
    candidates.curves.add(new Curve(source, knots, Arrays.binarySearch(knots, median)));
    return values;
  }

  /**
   * The values without outliers that a wide gap parts from the rest. A long tail has no such gap.
   */
  private static double[] tame(Histogram values, double median) {
    double[] all = values.values();
    double share = Math.min(0.1, Math.max(0.01, 1.5 / values.total()));
    int low = Arrays.binarySearch(all, values.quantile(share));
    int high = Arrays.binarySearch(all, values.quantile(1 - share));
    double bulk = all[high] - all[low];
    while (high < all.length - 1
        && (bulk == 0 || all[high + 1] - median <= FENCE * Math.max(bulk, all[high] - median))) {
      high++;
    }
    while (low > 0
        && (bulk == 0 || median - all[low - 1] <= FENCE * Math.max(bulk, median - all[low]))) {
      low--;
    }
    return Arrays.copyOfRange(all, low, high + 1);
  }

  /** Knots at even ratios from the median, between the last two. */
  private static DoubleStream tail(double median, double inner, double end) {
    double ratio = (end - median) / (inner - median);
    int pieces =
        Double.isFinite(ratio) && ratio > 1
            ? (int) Math.min(MAX_TAIL_PIECES, Math.ceil(Math.log(ratio) / Math.log(STRETCH)))
            : 1;
    return IntStream.range(1, pieces)
        .mapToDouble(i -> median + (inner - median) * StrictMath.pow(ratio, (double) i / pieces));
  }

  /** The terms of one column each. */
  List<Term> singles() {
    return singles;
  }

  /** The sources that have one key for a row. */
  List<Source> codes() {
    return codes;
  }

  static int maxSlots(int outputs) {
    return Math.min(MAX_SLOTS, MAX_WEIGHTS / outputs);
  }

  /** Whether the table is likely to have many keys of the source that the sample lacks. */
  boolean isIncomplete(Source source) {
    return incomplete.contains(source);
  }

  boolean crosses() {
    return scope == Scope.FULL;
  }

  AdditiveChoices choices(double[] logPenalties, double stageWeight) {
    return new AdditiveChoices(logPenalties, stageWeight, scope == Scope.LINEAR, time);
  }

  /**
   * The time as categories, to be crossed with others: stretches from an hour to four weeks, and
   * the quarter, month and week of the year. A time that is a plain number has stretches of its
   * span.
   *
   * @param forecast whether the model is for later rows. Those fall in none of the stretches that
   *     training saw, so only the parts of the year are given.
   */
  List<Source> timeBuckets(boolean forecast) {
    ColumnStats.Numbers stats = time < 0 || !crosses() ? null : columns.get(time).numbers();
    if (stats == null) {
      return List.of();
    }
    Stream<Source> buckets =
        columns.get(time).columnType().kind() != ColumnType.Kind.DATE
            ? singles.stream().map(Term::source).filter(source -> source.aspect() == Aspect.PERIOD)
            : Stream.concat(
                IntStream.of(672, 168, 24, 4, 1)
                    .mapToObj(hours -> new Source(Aspect.BUCKET, time, hours, null)),
                IntStream.of(4, 12, 52)
                    .filter(parts -> stats.season())
                    .mapToObj(parts -> new Source(Aspect.SEASON, time, parts, null)));
    // Weekly data has as many hours as weeks, and one such bucket is enough.
    Set<Long> sizes = new HashSet<>(Set.of(1L));
    return buckets
        .filter(bucket -> !forecast || bucket.aspect() == Aspect.SEASON)
        .filter(bucket -> sizes.add(sample.stream().mapToLong(bucket::key).distinct().count()))
        .toList();
  }

  /**
   * A model's terms in their order, brought up to date with the sample. Tokens get its keys, and
   * the time's curve reaches to its end.
   */
  List<Term> renewed(List<Term> earlier) {
    List<Source> keyed =
        earlier.stream().filter(Tokens.class::isInstance).map(Term::source).toList();
    Map<Source, Term> fresh = new HashMap<>();
    vocabularies(keyed, budget).values().forEach(term -> fresh.put(term.source(), term));
    singles.stream()
        .filter(term -> term instanceof Curve curve && shape(curve) == CurveBasis.Smoothness.TIME)
        .forEach(term -> fresh.put(term.source(), term));
    return earlier.stream().map(term -> fresh.getOrDefault(term.source(), term)).toList();
  }

  List<Term> pairs(List<Source> sources) {
    return tokens(sources, budget / 4);
  }

  CurveBasis.Smoothness shape(Curve curve) {
    return scope == Scope.LINEAR
        ? CurveBasis.Smoothness.STRAIGHT
        : curve.source().column() == time && curve.source().aspect() == Aspect.NUMBER
            ? CurveBasis.Smoothness.TIME
            : CurveBasis.Smoothness.SMOOTH;
  }

  /** Terms for the sources whose keys repeat. */
  private List<Term> tokens(List<Source> sources, int slots) {
    return vocabularies(sources, slots).entrySet().stream()
        .filter(entry -> entry.getKey().repeats())
        .map(Map.Entry::getValue)
        .toList();
  }

  /** The sources share the slots, and what a small one leaves goes to the larger. */
  private Map<Vocabulary, Term> vocabularies(List<Source> sources, int slots) {
    List<Vocabulary> found =
        Cores.map(sources.size(), s -> new Vocabulary(sources.get(s), sample, partial));
    IdentityHashMap<Vocabulary, Term> terms = new IdentityHashMap<>();
    int left = slots;
    for (Vocabulary vocabulary :
        found.stream().sorted(Comparator.comparingDouble(Vocabulary::wanted)).toList()) {
      Tokens term = vocabulary.within(Math.max(LEAST_SLOTS, left / (found.size() - terms.size())));
      terms.put(vocabulary, term);
      if (vocabulary.isIncomplete()) {
        incomplete.add(term.source());
      }
      left -= term.slots();
    }
    Map<Vocabulary, Term> inOrder = new LinkedHashMap<>();
    found.forEach(vocabulary -> inOrder.put(vocabulary, terms.get(vocabulary)));
    return inOrder;
  }
}
