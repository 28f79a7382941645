package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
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
import sparkfastfood.learn.local.LeafWork;
import sparkfastfood.linalg.Cores;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.solver.problem.DataSummary;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Pass;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.solver.problem.TrainingRows;

/**
 * A learner's instances, cached on the executors. Each pass of the solver is one job, and the local
 * models are solved in one shuffle.
 */
public final class CachedRows implements TrainingRows, LeafWork.Shuffle, AutoCloseable {
  /** Below this many features in all, a pass on the driver is quicker than starting a job. */
  private static final long LOCAL_FEATURES = 1 << 27;

  /** A task with fewer rows spends its time starting. */
  private static final int ROWS_PER_TASK = 10_000;

  private static final int TASKS_PER_CORE = 4;

  /** A task of the shuffle solves about this many leaves. */
  private static final int LEAVES_PER_TASK = 64;

  private final SparkContext context;
  private final JavaRDD<byte[]> cached;
  private final InstanceBlocks form;
  private final TreeAggregator aggregator;
  private final Map<FeatureMap<?>, Broadcast<JavaSerialized<FeatureMap<?>>>> maps = new HashMap<>();
  private JavaRDD<byte[]> blocks;

  public CachedRows(JavaRDD<Instance> instances, InstanceBlocks form, TreeAggregator aggregator) {
    this.context = instances.context();
    this.form = form;
    this.aggregator = aggregator;
    this.cached =
        form.pack(instances)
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
        aggregator.aggregate(
            instances(), new DataSummary(labelsAreClasses), DataSummary::add, DataSummary::merge);
    blocks = gathered(cached, summary.rows());
    return summary;
  }

  public TrainingData withSample(DataSummary summary, int components) {
    HashSample<Instance> sample =
        aggregator.sample(
            instances(),
            Instance.newSample(TrainingData.SAMPLE_ROWS, TreeAggregator.allowance(context)),
            (part, instance) -> instance.addTo(part));
    List<Instance> instances = Instance.of(sample);
    boolean small =
        sample.isComplete()
            && (long) instances.size() * Math.max(components, form.width()) <= LOCAL_FEATURES;
    return new TrainingData(
        small ? TrainingRows.of(instances) : this,
        summary,
        instances,
        sample.isComplete(),
        Math.min((double) summary.rows(), sample.distinct()));
  }

  /** A cache of its own, of each row times the scales. */
  public CachedRows scaled(double[] scales) {
    return new CachedRows(
        instances().map(row -> row.with(row.row().scaled(scales))), form, aggregator);
  }

  private JavaRDD<Instance> instances() {
    return form.unpack(blocks);
  }

  @Override
  public double[] sum(FeatureMap<?> map, Pass pass, double[] argument) {
    Broadcast<JavaSerialized<FeatureMap<?>>> sharedMap =
        maps.computeIfAbsent(
            map, unsent -> new JavaSparkContext(context).broadcast(new JavaSerialized<>(unsent)));
    return Broadcasts.sharing(
        context,
        argument,
        shared ->
            aggregator.sum(
                instances()
                    .mapPartitions(
                        part ->
                            List.of(pass.run(sharedMap.value().value(), shared.value(), part))
                                .iterator()),
                pass.resultLength(map, argument)));
  }

  @Override
  public <R extends Serializable> void run(LeafWork.Job<R> job, Consumer<R> sink) {
    int keys = job.keys();
    int tasks =
        Math.min(
            keys, Math.max(TASKS_PER_CORE * context.defaultParallelism(), keys / LEAVES_PER_TASK));
    long bytesOfTask = 2 * job.bytesOfResult() * (keys / tasks + 1);
    int wave = (int) Math.max(1, Math.min(tasks, TreeAggregator.allowance(context) / bytesOfTask));
    Broadcast<JavaSerialized<LeafWork.Job<R>>> shared =
        new JavaSparkContext(context).broadcast(new JavaSerialized<>(job));
    try {
      JavaRDD<JavaSerialized<ArrayList<R>>> results =
          instances()
              .mapPartitionsToPair(
                  part ->
                      IteratorUtils.transformedIterator(
                          LeafWork.route(shared.value().value(), part),
                          block -> new Tuple2<>(block.key(), block.rows())))
              .repartitionAndSortWithinPartitions(new HashPartitioner(tasks))
              .mapPartitions(part -> List.of(reduce(shared.value().value(), part)).iterator())
              .setName("Fastfood local models");
      // In waves that share the shuffle, so that no job's results pass the driver's limit.
      for (int first = 0; first < tasks; first += wave) {
        Stream.of(
                results.collectPartitions(
                    IntStream.range(first, Math.min(tasks, first + wave)).toArray()))
            .flatMap(List::stream)
            .forEach(ofTask -> ofTask.value().forEach(sink));
      }
    } finally {
      Broadcasts.release(context, shared);
    }
  }

  @SuppressWarnings("NonApiType") // A List is not Serializable.
  private static <R extends Serializable> JavaSerialized<ArrayList<R>> reduce(
      LeafWork.Job<R> job, Iterator<Tuple2<Integer, float[]>> sorted) {
    Iterator<R> results =
        LeafWork.reduce(
            job,
            IteratorUtils.transformedIterator(
                sorted, block -> new LeafWork.Block(block._1(), block._2())));
    return new JavaSerialized<>(
        new ArrayList<>(Cores.serially(() -> IteratorUtils.toList(results))));
  }

  @Override
  public void close() {
    Broadcasts.release(cached);
    maps.values().forEach(map -> Broadcasts.release(context, map));
  }
}
