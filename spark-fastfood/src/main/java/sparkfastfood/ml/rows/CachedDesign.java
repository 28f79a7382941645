package sparkfastfood.ml.rows;

import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.additive.BlockPass;
import sparkfastfood.learn.additive.DesignBlock;
import sparkfastfood.learn.additive.DesignRows;
import sparkfastfood.ml.store.JavaSerialized;
import sparkfastfood.model.Task;

/** An additive model's rows, cached on the executors. Each pass is one job. */
final class CachedDesign implements DesignRows {
  private final Task task;
  private final Broadcast<?> maker;
  private final TreeAggregator aggregator;
  private final JavaRDD<JavaSerialized<DesignBlock>> cached;
  private @Nullable Broadcast<float[]> weights;

  /** The maker is what the blocks were made with, and is released with them. */
  CachedDesign(
      Task task,
      Broadcast<?> maker,
      TreeAggregator aggregator,
      JavaRDD<JavaSerialized<DesignBlock>> blocks) {
    this.task = task;
    this.maker = maker;
    this.aggregator = aggregator;
    this.cached = blocks.setName("Fastfood additive rows").persist(StorageLevel.MEMORY_AND_DISK());
  }

  /** Each task's sums are as long as the model, so there is one task to a core. */
  private float[] sum(int length, Function2<BlockPass, float[], float[]> add) {
    Task own = task;
    return aggregator.sumFloats(
        cached
            .coalesce(cached.context().defaultParallelism())
            .mapPartitions(
                blocks -> {
                  float[] sums = new float[length];
                  while (blocks.hasNext()) {
                    add.call(new BlockPass(own, blocks.next().value(), false), sums);
                  }
                  return List.of(sums).iterator();
                }),
        length);
  }

  @Override
  public float[] gradient(float[] at) {
    releaseWeights();
    Broadcast<float[]> shared = new JavaSparkContext(cached.context()).broadcast(at);
    weights = shared;
    return sum(
        2 * at.length + 1,
        (pass, sums) -> {
          pass.addGradient(shared.value(), sums);
          return sums;
        });
  }

  @Override
  public float[] hessianTimes(float[] direction) {
    Broadcast<float[]> at = Objects.requireNonNull(weights);
    return Broadcasts.sharing(
        cached.context(),
        direction,
        shared ->
            sum(
                direction.length,
                (pass, sums) -> {
                  pass.addHessianProduct(at.value(), shared.value(), sums);
                  return sums;
                }));
  }

  private void releaseWeights() {
    if (weights != null) {
      Broadcasts.release(cached.context(), weights);
    }
  }

  @Override
  public void close() {
    Broadcasts.release(cached);
    Broadcasts.release(cached.context(), maker);
    releaseWeights();
  }
}
