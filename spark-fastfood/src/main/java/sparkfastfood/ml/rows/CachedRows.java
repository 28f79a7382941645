package sparkfastfood.ml.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.CellWork;
import sparkfastfood.ml.store.ModelPayload;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.solver.problem.DataSummary;
import sparkfastfood.solver.problem.Example;
import sparkfastfood.solver.problem.Pass;
import sparkfastfood.solver.problem.TrainingData;
import sparkfastfood.solver.problem.TrainingRows;

/**
 * A learner's raw rows, cached on the executors. Each pass is one job, and the cells are one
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

  private final JavaSparkContext context;
  private final JavaRDD<double[]> cached;
  private final ExampleReader reader;
  private final Merging merging;
  private final Map<FeatureMap<?>, Broadcast<ModelPayload>> maps = new HashMap<>();
  private JavaRDD<double[]> blocks;

  public CachedRows(ExampleReader.Source source) {
    ExampleReader own = source.reader();
    this.context = new JavaSparkContext(source.rows().context());
    this.reader = own;
    this.merging = own.merging();
    JavaRDD<double[]> packed = source.rows().mapPartitions(rows -> ExampleBlocks.pack(rows, own));
    // A gzipped file is one partition, and would leave every other core idle on every pass.
    int cores = context.defaultParallelism();
    this.cached =
        (packed.getNumPartitions() < cores ? packed.repartition(cores) : packed)
            .setName("Fastfood training rows")
            .persist(StorageLevel.MEMORY_AND_DISK());
    this.blocks = cached;
  }

  /** Fills the cache. Later passes take small partitions together. */
  public DataSummary summarise() {
    DataSummary summary =
        merging.aggregate(
            examples(),
            new DataSummary(reader.labelsAreClasses()),
            DataSummary::add,
            DataSummary::merge);
    long tasks =
        Math.max(
            (long) TASKS_PER_CORE * context.defaultParallelism(), summary.rows() / ROWS_PER_TASK);
    blocks = tasks < cached.getNumPartitions() ? cached.coalesce((int) tasks) : cached;
    return summary;
  }

  public TrainingData withSample(DataSummary summary, int components, long seed) {
    HashSample<Example> sample =
        merging.sample(
            examples(),
            Example.newSample(TrainingData.SAMPLE_ROWS),
            (part, example) -> example.addTo(part, seed));
    List<Example> examples = Example.of(sample);
    boolean small =
        sample.isComplete()
            && (long) examples.size() * Math.max(components, reader.width()) <= LOCAL_FEATURES;
    return new TrainingData(
        small ? TrainingRows.of(examples) : this,
        summary,
        examples,
        sample.isComplete(),
        Math.min((double) summary.rows(), sample.distinct()));
  }

  private JavaRDD<Example> examples() {
    int width = reader.width();
    return blocks.mapPartitions(part -> ExampleBlocks.unpack(part, width));
  }

  @Override
  public double[] sum(FeatureMap<?> map, Pass pass, double[] argument) {
    Broadcast<ModelPayload> sharedMap =
        maps.computeIfAbsent(map, unsent -> context.broadcast(new ModelPayload(unsent.arrays())));
    return sharing(
        argument,
        shared ->
            merging.sum(
                examples()
                    .mapPartitions(
                        part ->
                            List.of(pass.run(sharedMap.value().map(), shared.value(), part))
                                .iterator()),
                pass.resultLength(map, argument)));
  }

  @Override
  public List<List<Example>> sample(NamedArrays work, int[] cells, int capacity, long seed) {
    ArrayList<HashSample<Example>> empty =
        Stream.generate(() -> Example.newSample(capacity))
            .limit(cells.length)
            .collect(Collectors.toCollection(ArrayList::new));
    return sharing(
        new ModelPayload(work),
        shared ->
            merging
                .aggregate(
                    examples(),
                    empty,
                    (samples, example) -> {
                      int found =
                          Arrays.binarySearch(cells, shared.value().cellWork().cellOf(example));
                      if (found >= 0) {
                        example.addTo(samples.get(found), seed);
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
  public void solve(NamedArrays work, Consumer<float[]> sink) {
    ModelPayload payload = new ModelPayload(work);
    int cells = payload.cellWork().cells();
    int tasks =
        Math.min(
            cells, Math.max(TASKS_PER_CORE * context.defaultParallelism(), cells / CELLS_PER_TASK));
    long bytesOfTask = 2 * payload.cellWork().bytesOfCell() * (cells / tasks + 1);
    int wave = (int) Math.max(1, Math.min(tasks, Merging.allowance(context.sc()) / bytesOfTask));
    Broadcast<ModelPayload> shared = context.broadcast(payload);
    try {
      JavaRDD<float[]> results =
          examples()
              .mapPartitionsToPair(
                  part ->
                      IteratorUtils.transformedIterator(
                          shared.value().cellWork().route(part),
                          block -> new Tuple2<>(block.cell(), block.rows())))
              .repartitionAndSortWithinPartitions(new HashPartitioner(tasks))
              .mapPartitions(
                  part ->
                      shared
                          .value()
                          .cellWork()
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
      release(shared);
    }
  }

  private <V, T> T sharing(V value, Function<Broadcast<V>, T> job) {
    Broadcast<V> shared = context.broadcast(value);
    try {
      return job.apply(shared);
    } finally {
      release(shared);
    }
  }

  @Override
  public void close() {
    if (!context.sc().isStopped()) {
      cached.unpersist(false);
    }
    maps.values().forEach(this::release);
  }

  /** A stopped context has freed everything, and asking it would hide why it stopped. */
  private void release(Broadcast<?> broadcast) {
    if (!context.sc().isStopped()) {
      broadcast.destroy();
    }
  }
}
