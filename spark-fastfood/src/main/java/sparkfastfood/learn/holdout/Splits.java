package sparkfastfood.learn.holdout;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Origin;

/**
 * A {@link Holdout} applied to a sample. The main split validates each part of a model once it is
 * fitted. The choices within a part are made on inner splits of the training rows, which are cut in
 * the same way.
 */
public final class Splits implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The earliest and the latest share of the period at which a split in time is cut. */
  private static final double EARLIEST = 0.4;

  private static final double LATEST = 0.88;

  /** How far ahead such a split looks, as a share of the rows. */
  private static final double HORIZON = 0.25;

  private final Holdout holdout;
  private final List<Origin> sample;
  private final Split main;

  /** The training rows in order of time, where later rows validate. */
  private final int[] byTime;

  /** The sample must be in a random order. */
  public Splits(Holdout holdout, List<Origin> sample) {
    this.holdout = holdout;
    this.sample = sample;
    this.main =
        new Split(
            IntStream.range(0, sample.size())
                .filter(r -> !holdout.isHeldOut(sample.get(r)))
                .toArray(),
            IntStream.range(0, sample.size())
                .filter(r -> holdout.isValidation(sample.get(r)))
                .toArray());
    this.byTime =
        holdout.use() != Holdout.Use.LATER
            ? new int[0]
            : IntStream.of(main.fitted())
                .boxed()
                .sorted(Comparator.comparingDouble(this::time))
                .mapToInt(Integer::intValue)
                .toArray();
  }

  /** For instances that have no time, group or mark. */
  public static Splits atRandom(List<Instance> sample) {
    List<Origin> origins = Instance.origins(sample);
    return new Splits(Holdout.of(Holdout.Use.ROWS, false, origins), origins);
  }

  public Holdout holdout() {
    return holdout;
  }

  /** The validation rows, and the rows that are not held out. */
  public Split main() {
    return main;
  }

  private double time(int row) {
    return -Holdout.age(sample.get(row));
  }

  /** Up to {@link Holdout#FOLDS} splits for making choices on, the most telling first. */
  public List<Split> inner() {
    List<Split> splits =
        switch (holdout.use()) {
          case MARKED -> List.of(main);
          case ROWS, GROUPS -> List.of();
          case LATER ->
              IntStream.of(1, 3, 0, 4, 2, 5)
                  .mapToObj(i -> forward(LATEST - i * (LATEST - EARLIEST) / (Holdout.FOLDS - 1), i))
                  .filter(Split::isUsable)
                  .toList();
        };
    return !splits.isEmpty()
        ? splits
        : IntStream.range(0, Holdout.FOLDS)
            .mapToObj(
                fold ->
                    where(
                        main.fitted(),
                        r -> Holdout.fold(sample.get(r)) != fold,
                        r -> Holdout.fold(sample.get(r)) == fold))
            .filter(Split::isUsable)
            .toList();
  }

  private static Split where(int[] rows, IntPredicate fitted, IntPredicate validation) {
    return new Split(
        IntStream.of(rows).filter(fitted).toArray(),
        IntStream.of(rows).filter(validation).toArray());
  }

  private Split forward(double share, int fold) {
    if (byTime.length == 0) {
      return new Split(byTime, byTime);
    }
    double from = time(byTime[(int) (share * byTime.length)]);
    double to = time(byTime[(int) Math.min(byTime.length - 1, (share + HORIZON) * byTime.length)]);
    IntPredicate isNew = r -> Holdout.fold(sample.get(r)) % 3 == fold % 3;
    return where(
        main.fitted(),
        r -> time(r) < from && !(holdout.grouped() && isNew.test(r)),
        r -> time(r) >= from && time(r) <= to && (!holdout.grouped() || isNew.test(r)));
  }

  /** A fresh split of about so many rows, of which a third validate. It may not be usable. */
  public Split draw(int size, Random random) {
    if (holdout.use() == Holdout.Use.MARKED) {
      // Gradient descent overfits its validation rows, so half of the marked ones are kept from it.
      return new Split(
          some(main.fitted(), size * 2 / 3, random),
          some(
              Arrays.copyOf(main.validation(), (main.validation().length + 1) / 2),
              size / 3,
              random));
    }
    if (holdout.use() != Holdout.Use.LATER) {
      return cut(some(main.fitted(), size, random), random);
    }
    Split forward =
        forward(
            EARLIEST + (LATEST - EARLIEST) * random.nextDouble(), random.nextInt(Holdout.FOLDS));
    return new Split(
        some(forward.fitted(), size * 2 / 3, random), some(forward.validation(), size / 3, random));
  }

  private static int[] some(int[] rows, int count, Random random) {
    int[] order = rows.clone();
    int size = Math.min(count, order.length);
    for (int i = 0; i < size; i++) {
      ArrayUtils.swap(order, i, i + random.nextInt(order.length - i));
    }
    return Arrays.copyOf(order, size);
  }

  /** Splits rows of the sample afresh. */
  public Split cut(int[] rows, Random random) {
    Split own = cut(holdout, Split.pick(sample, rows), 3, random.nextLong());
    return new Split(
        IntStream.of(own.fitted()).map(i -> rows[i]).toArray(),
        IntStream.of(own.validation()).map(i -> rows[i]).toArray());
  }

  /** Splits any rows so that one in {@code oneIn} validates: the latest, or whole groups. */
  public static Split cut(Holdout holdout, List<Origin> rows, int oneIn, long salt) {
    double[] ranks =
        rows.stream()
            .mapToDouble(
                row ->
                    holdout.use() != Holdout.Use.LATER
                        ? (double) SplitMix64.hash(row.group(), salt)
                        : Holdout.age(row))
            .toArray();
    double cut = Holdout.cut(ranks, Math.max(1, ranks.length / oneIn));
    return where(
        IntStream.range(0, ranks.length).toArray(), i -> ranks[i] > cut, i -> ranks[i] <= cut);
  }
}
