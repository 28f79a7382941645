package sparkfastfood.ml.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.cells.CellWork;
import sparkfastfood.ml.store.Parcel;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.solver.problem.DataSummary;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.Pass;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.solver.problem.TrainingRows;

/**
 * A learner's examples, cached on the executors. Each pass is one job, and the cells are one
 * shuffle.
 */
public final class CachedRows implements TrainingRows, CellWork.Shuffle, AutoCloseable {
  /** Below this many features in all, a pass on the driver is quicker than starting a job. */
  private static final long LOCAL_FEATURES = 1 << 27;

  /** A task with fewer rows spends its time starting. */
  private static final int ROWS_PER_TASK = 10_000;

  private static final int TASKS_PER_CORE = 4;

  /** A task of the cells' shuffle solves about this many of them. */
  private static final int CELLS_PER_TASK = 64;

  private final SparkContext context;
  private final JavaRDD<byte[]> cached;
  private final ExampleBlocks form;
  private final Merging merging;
  private final Map<FeatureMap<?>, Broadcast<Parcel<FeatureMap<?>>>> maps = new HashMap<>();
  private JavaRDD<byte[]> blocks;

  public CachedRows(JavaRDD<Example> examples, ExampleBlocks form, Merging merging) {
    this.context = examples.context();
    this.form = form;
    this.merging = merging;
    this.cached =
        form.pack(examples)
            .setName("Fastfood training rows")
            .persist(StorageLevel.MEMORY_AND_DISK());
    this.blocks = cached;
  }

  /** The same blocks, with small partitions taken together. */
  static JavaRDD<byte[]> gathered(JavaRDD<byte[]> cached, long rows) {
    long tasks =
        Math.max(
            (long) TASKS_PER_CORE * cached.context().defaultParallelism(), rows / ROWS_PER_TASK);
    return tasks < cached.getNumPartitions() ? cached.coalesce((int) tasks) : cached;
  }

  /** Fills the cache. */
  public DataSummary summarise(boolean labelsAreClasses) {
    DataSummary summary =
        merging.aggregate(
            examples(), new DataSummary(labelsAreClasses), DataSummary::add, DataSummary::merge);
    blocks = gathered(cached, summary.rows());
    return summary;
  }

  public TrainingData withSample(DataSummary summary, int components) {
    HashSample<Example> sample =
        merging.sample(
            examples(),
            Example.newSample(TrainingData.SAMPLE_ROWS),
            (part, example) -> example.addTo(part));
    List<Example> examples = Example.of(sample);
    boolean small =
        sample.isComplete()
            && (long) examples.size() * Math.max(components, form.width()) <= LOCAL_FEATURES;
    return new TrainingData(
        small ? TrainingRows.of(examples) : this,
        summary,
        examples,
        sample.isComplete(),
        Math.min((double) summary.rows(), sample.distinct()));
  }

  private JavaRDD<Example> examples() {
    return form.unpack(blocks);
  }

  @Override
  public double[] sum(FeatureMap<?> map, Pass pass, double[] argument) {
    Broadcast<Parcel<FeatureMap<?>>> sharedMap =
        maps.computeIfAbsent(
            map, unsent -> new JavaSparkContext(context).broadcast(new Parcel<>(unsent)));
    return Broadcasts.sharing(
        context,
        argument,
        shared ->
            merging.sum(
                examples()
                    .mapPartitions(
                        part ->
                            List.of(pass.run(sharedMap.value().value(), shared.value(), part))
                                .iterator()),
                pass.resultLength(map, argument)));
  }

  @Override
  public List<List<Example>> sample(CellWork work, int[] cells, int capacity) {
    ArrayList<HashSample<Example>> empty =
        Stream.generate(() -> Example.newSample(capacity))
            .limit(cells.length)
            .collect(Collectors.toCollection(ArrayList::new));
    return Broadcasts.sharing(
        context,
        new Parcel<>(work),
        shared ->
            merging
                .aggregate(
                    examples(),
                    empty,
                    (samples, example) -> {
                      int found =
                          Arrays.binarySearch(cells, shared.value().value().cellOf(example));
                      if (found >= 0) {
                        example.addTo(samples.get(found));
                      }
                      return samples;
                    },
                    (left, right) -> {
                      IntStream.range(0, left.size()).forEach(i -> left.get(i).merge(right.get(i)));
                      return left;
                    })
                .stream()
                .map(Example::of)
                .toList());
  }

  @Override
  public void solve(CellWork work, Consumer<float[]> sink) {
    int cells = work.cells();
    int tasks =
        Math.min(
            cells, Math.max(TASKS_PER_CORE * context.defaultParallelism(), cells / CELLS_PER_TASK));
    long bytesOfTask = 2 * work.bytesOfCell() * (cells / tasks + 1);
    int wave = (int) Math.max(1, Math.min(tasks, Merging.allowance(context) / bytesOfTask));
    Broadcast<Parcel<CellWork>> shared =
        new JavaSparkContext(context).broadcast(new Parcel<>(work));
    try {
      JavaRDD<float[]> results =
          examples()
              .mapPartitionsToPair(
                  part ->
                      IteratorUtils.transformedIterator(
                          shared.value().value().route(part),
                          block -> new Tuple2<>(block.cell(), block.rows())))
              .repartitionAndSortWithinPartitions(new HashPartitioner(tasks))
              .mapPartitions(
                  part ->
                      shared
                          .value()
                          .value()
                          .solve(
                              IteratorUtils.transformedIterator(
                                  part, block -> new CellWork.Block(block._1(), block._2()))))
              .setName("Fastfood cells");
      // In waves that share the shuffle, so that no job's results pass the driver's limit.
      for (int first = 0; first < tasks; first += wave) {
        Stream.of(
                results.collectPartitions(
                    IntStream.range(first, Math.min(tasks, first + wave)).toArray()))
            .flatMap(List::stream)
            .forEach(sink);
      }
    } finally {
      Broadcasts.release(context, shared);
    }
  }

  @Override
  public void close() {
    Broadcasts.release(cached);
    maps.values().forEach(map -> Broadcasts.release(context, map));
  }
}
