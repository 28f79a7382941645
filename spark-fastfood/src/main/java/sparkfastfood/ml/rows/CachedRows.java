package sparkfastfood.ml.rows;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.storage.StorageLevel;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.ml.store.ModelPayload;
import sparkfastfood.solver.DataSummary;
import sparkfastfood.solver.Example;
import sparkfastfood.solver.ExampleSample;
import sparkfastfood.solver.Pass;
import sparkfastfood.solver.TrainingData;
import sparkfastfood.solver.TrainingRows;

/** A learner's raw rows, cached on the executors. Each pass is one {@code treeAggregate}. */
public final class CachedRows implements TrainingRows, AutoCloseable {
  /** Below this many features in all, a pass on the driver is quicker than starting a job. */
  private static final long LOCAL_FEATURES = 1 << 25;

  private final JavaSparkContext context;
  private final JavaRDD<double[]> blocks;
  private final int width;
  private final boolean labelsAreClasses;
  private final Map<FeatureMap<?>, Broadcast<ModelPayload>> maps = new HashMap<>();

  public CachedRows(Dataset<?> data, ExampleReader reader) {
    this.context = new JavaSparkContext(data.sparkSession().sparkContext());
    this.width = reader.width();
    this.labelsAreClasses = reader.labelsAreClasses();
    JavaRDD<double[]> packed =
        reader.select(data).mapPartitions(rows -> ExampleBlocks.pack(rows, reader));
    // A gzipped file is one partition, and would leave every other core idle on every pass.
    int cores = context.defaultParallelism();
    this.blocks =
        (packed.getNumPartitions() < cores ? packed.repartition(cores) : packed)
            .setName("Fastfood training rows")
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  public DataSummary summarise() {
    return Parcel.aggregate(
        examples(), new DataSummary(labelsAreClasses), DataSummary::add, DataSummary::merge);
  }

  public TrainingData withSample(DataSummary summary, int components, long seed) {
    ExampleSample sample = sample(seed, 1.1 * TrainingData.SAMPLE_ROWS / summary.rows());
    if (sample.isThin()) { // Most rows are copies of a few.
      sample = sample(seed, 1);
    }
    List<Example> examples = sample.examples();
    boolean small =
        sample.isComplete()
            && (long) examples.size() * Math.max(components, width) <= LOCAL_FEATURES;
    return new TrainingData(
        small ? TrainingRows.of(examples) : this, summary, examples, sample.isComplete());
  }

  private ExampleSample sample(long seed, double share) {
    return Parcel.aggregate(
        examples(),
        new ExampleSample(TrainingData.SAMPLE_ROWS, seed, share),
        ExampleSample::add,
        ExampleSample::merge);
  }

  private JavaRDD<Example> examples() {
    int rowWidth = width;
    return blocks.mapPartitions(part -> ExampleBlocks.unpack(part, rowWidth));
  }

  @Override
  public double[] sum(FeatureMap<?> map, Pass pass, double[] argument) {
    Broadcast<ModelPayload> sharedMap =
        maps.computeIfAbsent(map, unsent -> context.broadcast(new ModelPayload(unsent.arrays())));
    Broadcast<double[]> sharedArgument = context.broadcast(argument);
    try {
      return examples()
          .mapPartitions(
              part ->
                  List.of(pass.run(sharedMap.value().map(), sharedArgument.value(), part))
                      .iterator())
          .treeAggregate(new double[0], Pass::add, Pass::add);
    } finally {
      release(sharedArgument);
    }
  }

  @Override
  public void close() {
    if (!context.sc().isStopped()) {
      blocks.unpersist(false);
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
