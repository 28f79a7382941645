package sparkfastfood.learn.additive;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Loss;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Term;
import sparkfastfood.model.additive.Tokens;
import sparkfastfood.numeric.FoldVector;

/**
 * Carries an additive fit from the sample to a table that is larger than it.
 *
 * <ol>
 *   <li>One shuffle counts the keys of every row, and the most frequent get the slots.
 *   <li>Newton's method solves the weights, from the sample's. Each pass broadcasts a vector of
 *       eight floats a weight, and the executors sum one of the same size.
 *   <li>One pass screens crosses on the residuals. The best are added, and all this is repeated.
 * </ol>
 *
 * <p>The passes bound the time: about ten for each round, each linear in the design's nonzeros.
 */
public final class LargeTableTrainer {
  private static final Logger LOG = LoggerFactory.getLogger(LargeTableTrainer.class);

  private static final int ROUNDS = 3;
  private static final int CROSSED_CODES = 10;

  /**
   * The passes of one Newton step. Predictions settle long before the weights of overlapping terms
   * do, so a step or two is enough to screen crosses.
   */
  private static final int STEP_PASSES = 6;

  private static final int FINAL_PASSES = 18;

  /** A solve ends when two passes running remove less than this share of the loss. */
  private static final double FINAL_TOLERANCE = 1e-4;

  private static final double SCREENING_TOLERANCE = 3e-4;

  /** A gradient pass returns two floats for each weight and fold, from up to two tasks. */
  private static final int RESULT_BYTES_PER_WEIGHT = 4 * FoldVector.SIZE * Float.BYTES;

  /** A fit may take a quarter of the heap, since a dated table runs three at once. */
  private static final int HEAP_BYTES_PER_WEIGHT = 4 * Coefficients.BYTES_PER_WEIGHT;

  private static final int LEAST_BUCKETS = 8;
  private static final int ROWS_PER_BUCKET = 1 << 20;

  private final AllRows table;
  private final AllRows choosing;
  private final long rows;
  private final long maxModelBytes;

  /**
   * @param choosing the rows that crosses are chosen on: all but the test rows
   */
  public LargeTableTrainer(AllRows table, AllRows choosing, long rows, long maxModelBytes) {
    this.table = table;
    this.choosing = choosing;
    this.rows = rows;
    this.maxModelBytes = maxModelBytes;
  }

  /**
   * One slot for each row, within a quarter of the model's bytes and what the driver can hold; but
   * never fewer than a small table may have.
   */
  static int maxSlots(long rows, int outputs, long maxModelBytes, long maxResultBytes, long heap) {
    long inModel = maxModelBytes / 4 / (Long.BYTES + (long) Float.BYTES * outputs);
    long weights =
        Math.min(
            Integer.MAX_VALUE / RESULT_BYTES_PER_WEIGHT,
            Math.min(maxResultBytes / RESULT_BYTES_PER_WEIGHT, heap / HEAP_BYTES_PER_WEIGHT));
    return (int)
        Math.max(Terms.maxSlots(outputs), Math.min(rows, Math.min(inModel, weights / outputs)));
  }

  /** Settles the vocabulary, the crosses and the weights, from a fit of the sample. */
  Coefficients fit(Coefficients start, Terms terms, Holdout holdout, double meanWeight) {
    int slots = maxSlots(start);
    List<Source> codes =
        terms.crosses() ? start.strongest(terms.codes(), CROSSED_CODES) : List.of();
    List<Source> buckets = terms.timeBuckets(holdout.use() == Holdout.Use.LATER);
    Coefficients fit = start.with(withAllKeys(start.design.terms(), slots * 3 / 4));
    for (int round = 0; ; round++) {
      List<CrossScreener.Cross> crosses;
      try (DesignRows design =
          table.design(fit.task, new DesignBlock.Maker(fit.design, holdout, meanWeight))) {
        List<Source> candidates =
            round < ROUNDS
                    && fit.design.slots() < slots * 0.99
                    && !Cores.isOutOfTime("the search for crosses")
                ? CrossScreener.candidates(codes, buckets, strongestFirst(fit))
                : List.of();
        crosses = List.of();
        if (!candidates.isEmpty()) {
          int steps = fit.task.loss() == Loss.SQUARED ? 1 : 2;
          minimise(fit, design, steps * STEP_PASSES, SCREENING_TOLERANCE);
          CrossScreener screener =
              new CrossScreener(
                  fit.task, new CrossFit(fit.folds(), holdout, true), meanWeight, candidates);
          crosses = screener.choose(choosing.summarise(screener));
          LOG.debug("Of {} crosses, these help: {}", candidates.size(), crosses);
        }
        if (crosses.isEmpty()) {
          minimise(fit, design, FINAL_PASSES, FINAL_TOLERANCE);
          return fit;
        }
      }
      fit = withCrosses(fit, crosses, slots - fit.design.slots());
    }
  }

  /** Settles the vocabulary and the weights, and looks for no crosses. */
  Coefficients refit(Coefficients start, Holdout holdout, double meanWeight) {
    Coefficients fit = start.with(withAllKeys(start.design.terms(), maxSlots(start)));
    solve(fit, holdout, meanWeight);
    return fit;
  }

  private int maxSlots(Coefficients fit) {
    return maxSlots(
        rows,
        fit.task.outputs(),
        maxModelBytes,
        table.maxResultBytes(),
        Runtime.getRuntime().maxMemory());
  }

  /** Solves the weights again, from where they are. */
  void solve(Coefficients fit, Holdout holdout, double meanWeight) {
    try (DesignRows design =
        table.design(fit.task, new DesignBlock.Maker(fit.design, holdout, meanWeight))) {
      minimise(fit, design, FINAL_PASSES, FINAL_TOLERANCE);
    }
  }

  /** Overlapping terms need long runs of conjugate gradients, and a quadratic loss only one. */
  private static void minimise(Coefficients fit, DesignRows design, int passes, double tolerance) {
    Newton.minimise(
        fit, design, passes, fit.task.loss() == Loss.SQUARED ? passes : STEP_PASSES, tolerance);
  }

  /** The terms by their mean squared weight, the largest first. */
  private static List<Term> strongestFirst(Coefficients fit) {
    double[] strengths = fit.strengths();
    return IntStream.range(0, strengths.length)
        .boxed()
        .sorted(Comparator.comparingDouble(t -> -strengths[t]))
        .map(fit.design.terms()::get)
        .toList();
  }

  private Coefficients withCrosses(Coefficients fit, List<CrossScreener.Cross> crosses, int slots) {
    List<Term> added =
        withAllKeys(
            crosses.stream()
                .<Term>map(cross -> new Tokens(cross.source(), new long[0], new float[0], 0, false))
                .toList(),
            slots);
    Coefficients next =
        fit.with(Stream.concat(fit.design.terms().stream(), added.stream()).toList());
    for (int c = 0; c < crosses.size(); c++) {
      next.setPenalty(fit.design.terms().size() + c, crosses.get(c).penalty());
    }
    return next;
  }

  /**
   * The same terms, whose tokens have the whole table's most frequent keys in place of their own.
   */
  private List<Term> withAllKeys(List<Term> terms, int slots) {
    List<Source> sources =
        terms.stream().filter(Tokens.class::isInstance).map(Term::source).toList();
    if (sources.isEmpty()) {
      return terms;
    }
    int buckets = (int) Math.max(LEAST_BUCKETS, rows / ROWS_PER_BUCKET);
    Map<Source, List<KeyCounter.KeyCounts>> counts =
        table.countKeys(new KeyCounter(sources, buckets, slots)).stream()
            .collect(Collectors.groupingBy(part -> sources.get(part.source())));
    return terms.stream()
        .map(
            term ->
                term instanceof Tokens tokens
                    ? Vocabulary.ofTable(
                        tokens, counts.getOrDefault(tokens.source(), List.of()), rows)
                    : term)
        .toList();
  }
}
