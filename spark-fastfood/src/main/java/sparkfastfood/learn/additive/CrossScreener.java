package sparkfastfood.learn.additive;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.learn.holdout.Holdout;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.model.additive.Source;
import sparkfastfood.model.additive.Term;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.problem.Origin;
import sparkfastfood.solver.problem.Pass;

/**
 * Screens crosses of categories and time buckets on the residuals of every row, in one pass. Each
 * candidate costs a row one hash, and a task a bounded {@link KeyResiduals}.
 *
 * @param fit the model so far, whose out-of-fold scores give the residuals
 */
record CrossScreener(Task task, CrossFit fit, double meanWeight, List<Source> candidates)
    implements RowSummary<CrossScreener.Screened> {
  /** The keys that are sampled for a candidate, times the outputs. */
  private static final int SAMPLED_KEYS = 4096;

  /** Each candidate takes this many rows in turn, so that its sums stay in the cache. */
  private static final int BATCH_ROWS = 1 << 14;

  /** A cross must remove this share of the loss, and this share of what the best one removes. */
  private static final double LEAST_GAIN = 5e-4;

  private static final double LEAST_SHARE_OF_BEST = 0.05;
  private static final double LEAST_Z = 2;

  /** The most crosses that one pass chooses, and the most earlier ones that it tries to extend. */
  private static final int MAX_CHOSEN = 8;

  private static final int MAX_EXTENDED = 6;

  /**
   * @param totals over the validation rows and outputs: the squared gradients, the Hessians, and
   *     the count
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Screened(List<KeyResiduals> byCandidate, double[] totals) implements Serializable {}

  /** A source that is worth a term, and the ridge penalty that suited it. */
  record Cross(Source source, double penalty) {}

  /**
   * The sources to try that are not yet in the model: each code and bucket alone, each code with
   * another code or a bucket, and the first few of the terms' crosses with one more.
   */
  static List<Source> candidates(List<Source> codes, List<Source> buckets, List<Term> terms) {
    List<Source> factors = Stream.concat(codes.stream(), buckets.stream()).toList();
    List<Source> crosses =
        terms.stream().map(Term::source).filter(source -> source.partner() != null).toList();
    Set<Set<Source>> seen = new HashSet<>();
    terms.forEach(term -> seen.add(Set.copyOf(term.source().factors())));
    List<Source> candidates = new ArrayList<>(factors);
    for (Source stem :
        Stream.concat(codes.stream(), crosses.stream().limit(MAX_EXTENDED)).toList()) {
      // A bucket of time with the hour or the weekday is only a shorter bucket.
      factors.stream()
          .filter(
              factor ->
                  stem.factors().stream()
                      .noneMatch(
                          other ->
                              other.equals(factor)
                                  || (other.column() == factor.column()
                                      && (buckets.contains(other) || buckets.contains(factor)))))
          .forEach(factor -> candidates.add(factor.with(stem)));
    }
    return candidates.stream().filter(source -> seen.add(Set.copyOf(source.factors()))).toList();
  }

  private int outputs() {
    return Math.min(FoldResiduals.MAX_OUTPUTS, task.outputs());
  }

  @Override
  public Screened of(Iterator<TableInstance> rows) {
    KeyResiduals[] sums = new KeyResiduals[candidates.size()];
    Arrays.setAll(sums, c -> new KeyResiduals(SAMPLED_KEYS / outputs(), outputs()));
    double[] totals = new double[3];
    Batch batch = new Batch();
    while (rows.hasNext()) {
      batch.read(rows);
      batch.addToTotals(totals);
      for (int c = 0; c < sums.length; c++) {
        batch.addTo(sums[c], candidates.get(c));
      }
    }
    Stream.of(sums).forEach(KeyResiduals::trim);
    return new Screened(List.of(sums), totals);
  }

  /** Some rows' folds, derivatives and keys. */
  private final class Batch {
    private final int[] folds = new int[BATCH_ROWS];
    private final float[][] derivatives = new float[BATCH_ROWS][2 * outputs()];

    /** Each factor and partner is hashed once for a row, however many candidates have it. */
    private final List<Source> parts =
        candidates.stream()
            .flatMap(
                source ->
                    Stream.concat(
                        Stream.of(source.factors().get(0)), Stream.ofNullable(source.partner())))
            .distinct()
            .toList();

    private final long[][] keys = new long[parts.size()][BATCH_ROWS];
    private int count;

    void read(Iterator<TableInstance> rows) {
      count = 0;
      while (count < BATCH_ROWS && rows.hasNext()) {
        TableInstance row = rows.next();
        folds[count] = fold(row.origin());
        if (folds[count] >= 0) {
          differentiate(row, derivatives[count]);
          for (int p = 0; p < keys.length; p++) {
            keys[p][count] = parts.get(p).key(row.fields());
          }
          count++;
        }
      }
    }

    void addToTotals(double[] totals) {
      for (int r = 0; r < count; r++) {
        for (int i = 0; folds[r] < validationFolds() && i < derivatives[r].length; i += 2) {
          totals[0] += derivatives[r][i] * derivatives[r][i];
          totals[1] += derivatives[r][i + 1];
          totals[2]++;
        }
      }
    }

    void addTo(KeyResiduals sums, Source candidate) {
      long[] own = keys[parts.indexOf(candidate.factors().get(0))];
      Source partner = candidate.partner();
      long[] partners = partner == null ? null : keys[parts.indexOf(partner)];
      for (int r = 0; r < count; r++) {
        long key = partners == null ? own[r] : SplitMix64.hash(own[r], partners[r]);
        sums.add(key >>> 1, folds[r], derivatives[r]);
      }
    }
  }

  /** Later or marked rows are one fold, which alone validates. Otherwise each fold does in turn. */
  private int validationFolds() {
    return fit.holdout().isExchangeable() ? Holdout.FOLDS : 1;
  }

  /** -1 for a row that is left out. */
  private int fold(Origin row) {
    Holdout holdout = fit.holdout();
    if (holdout.isExchangeable()) {
      return holdout.isHeldOut(row) ? -1 : Holdout.fold(row);
    }
    return holdout.isValidation(row) ? 0 : holdout.isHeldOut(row) ? -1 : 1;
  }

  private void differentiate(TableInstance row, float[] out) {
    double[] scores = fit.unseen(row.origin()).sums(row.fields()).scores();
    double[] targets = new double[scores.length];
    task.targets(row.label(), targets);
    Loss loss = task.loss();
    double information = loss.hasLogLink() ? loss.information(Loss.mean(scores[0])) : 1;
    loss.differentiate(scores, targets);
    double weight = Math.min(DesignBlock.MAX_WEIGHT, row.weight() / meanWeight);
    for (int k = 0; 2 * k < out.length; k++) {
      double miss = Math.abs(scores[k]);
      out[2 * k] = (float) (weight * scores[k]);
      out[2 * k + 1] = (float) (weight * (loss == Loss.LOGISTIC ? miss * (1 - miss) : information));
    }
  }

  @Override
  public Screened merge(Screened first, Screened second) {
    Cores.forEach(
        candidates.size(), false, c -> first.byCandidate.get(c).merge(second.byCandidate.get(c)));
    Pass.add(first.totals, second.totals);
    return first;
  }

  /** The crosses that gain the most, the best first. */
  List<Cross> choose(Screened screened) {
    List<KeyResiduals.Evidence> estimates =
        Cores.map(candidates.size(), c -> screened.byCandidate.get(c).estimate(validationFolds()));
    List<Integer> ranked =
        IntStream.range(0, candidates.size())
            .filter(c -> estimates.get(c).z() > LEAST_Z)
            .boxed()
            .sorted(Comparator.comparingDouble(c -> -estimates.get(c).gain()))
            .toList();
    double loss = screened.totals[0] / 2 * screened.totals[2] / screened.totals[1];
    double best = ranked.isEmpty() ? 0 : estimates.get(ranked.get(0)).gain();
    // A cross that holds a better one, or differs only in a bucket's length, promises the same gain
    // twice. The next pass can still add it.
    Set<Set<Source>> kinds = new HashSet<>();
    return ranked.stream()
        .filter(
            c -> estimates.get(c).gain() > Math.max(LEAST_GAIN * loss, LEAST_SHARE_OF_BEST * best))
        .filter(
            c -> {
              Set<Source> kind = withoutLengths(candidates.get(c));
              return kinds.stream().noneMatch(kind::containsAll) && kinds.add(kind);
            })
        .limit(MAX_CHOSEN)
        .map(c -> new Cross(candidates.get(c), estimates.get(c).penalty()))
        .toList();
  }

  private static Set<Source> withoutLengths(Source cross) {
    return cross.factors().stream()
        .map(factor -> new Source(factor.aspect(), factor.column()))
        .collect(Collectors.toSet());
  }
}
