package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import sparkfastfood.learn.additive.DesignRows;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.solver.problem.Pass;

/**
 * Merges the partitions' results. Beyond a few small ones, the executors do all of it, so that what
 * reaches the driver does not grow with the partitions.
 *
 * @param depth that of the tree
 */
public record TreeAggregator(int depth) implements Serializable {
  /** For a summary whose size is bounded, but not known beforehand. */
  private static final long SUMMARY_BYTES = 1 << 27;

  /** A few results are quicker sent straight to the driver than shuffled. */
  private static final int FEW_PARTITIONS = 8;

  private static final long SMALL_BYTES = 1 << 20;

  /** What the driver may be sent by one job, with room to spare. */
  static long allowance(SparkContext context) {
    String size = context.getConf().get("spark.driver.maxResultSize", "1g").trim();
    // To Spark, any size that is not positive is no limit.
    long limit =
        size.startsWith("-") ? 0 : org.apache.spark.network.util.JavaUtils.byteStringAsBytes(size);
    return Math.min(limit == 0 ? Long.MAX_VALUE : limit / 2, Runtime.getRuntime().maxMemory() / 4);
  }

  /** Of one value from each partition; {@code none} changes nothing that it is merged with. */
  private <T> T reduce(JavaRDD<T> parts, T none, Function2<T, T, T> merge, long bytesInAll) {
    int count = parts.getNumPartitions();
    return count <= 1 || (count <= FEW_PARTITIONS && bytesInAll <= allowance(parts.context()))
        ? parts.fold(none, merge)
        : parts.treeAggregate(none, merge, merge, depth, true);
  }

  /**
   * What the driver would get of a pass's vectors. Passes are many, so beyond two large vectors
   * this is counted as too much, and the driver's traffic does not grow with the cores.
   */
  private static long vectorBytes(JavaRDD<?> parts, long each) {
    long all = each * parts.getNumPartitions();
    return parts.getNumPartitions() <= 2 || all <= SMALL_BYTES ? all : Long.MAX_VALUE;
  }

  double[] sum(JavaRDD<double[]> parts, long length) {
    return reduce(parts, new double[0], Pass::add, vectorBytes(parts, Double.BYTES * length));
  }

  float[] sumFloats(JavaRDD<float[]> parts, long length) {
    return reduce(parts, new float[0], DesignRows::add, vectorBytes(parts, Float.BYTES * length));
  }

  /**
   * For functions that change their first argument and return it. Each task has its own copy of the
   * empty summary.
   */
  public <E, S extends Serializable> S aggregate(
      JavaRDD<E> elements, S empty, Function2<S, E, S> add, Function2<S, S, S> merge) {
    return merge(
            elements.mapPartitions(
                part -> {
                  S summary = empty;
                  while (part.hasNext()) {
                    summary = add.call(summary, part.next());
                  }
                  return List.of(summary).iterator();
                }),
            merge)
        .orElse(empty);
  }

  /** Merges one summary from each partition. It is empty if there are no partitions. */
  <S extends Serializable> Optional<S> merge(JavaRDD<S> summaries, Function2<S, S, S> merge) {
    JavaRDD<JavaSerialized<ArrayList<S>>> parts =
        summaries.map(summary -> new JavaSerialized<>(new ArrayList<>(List.of(summary))));
    List<S> merged =
        reduce(
                parts,
                new JavaSerialized<>(new ArrayList<>()),
                (left, right) ->
                    left.value().isEmpty()
                        ? right
                        : right.value().isEmpty()
                            ? left
                            : new JavaSerialized<>(
                                new ArrayList<>(
                                    List.of(
                                        merge.call(left.value().get(0), right.value().get(0))))),
                SUMMARY_BYTES)
            .value();
    return merged.stream().findFirst();
  }

  /** Takes one pass, unless a few partitions hold most of the rows. */
  public <E, T> HashSample<T> sample(
      JavaRDD<E> elements, HashSample<T> empty, Function2<HashSample<T>, E, HashSample<T>> add) {
    return settle(
        elements,
        aggregate(
            elements,
            empty.forOneOf(Math.max(1, elements.getNumPartitions())),
            add,
            HashSample::merge),
        add);
  }

  /** Takes further passes, if the parts of a merged sample had too little room. */
  <E, T> HashSample<T> settle(
      JavaRDD<E> elements, HashSample<T> merged, Function2<HashSample<T>, E, HashSample<T>> add) {
    HashSample<T> sample = merged;
    while (!sample.isSettled()) {
      sample = aggregate(elements, sample.widened(), add, HashSample::merge);
    }
    return sample;
  }
}
