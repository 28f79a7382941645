package sparkfastfood.learn.local;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.holdout.Split;
import sparkfastfood.learn.holdout.Splits;
import sparkfastfood.numeric.Loops;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.Origin;
import sparkfastfood.solver.problem.TrainingData;

/**
 * Chooses each member's leaf kernel on a few of its real leaves, so at the density of all the rows.
 * The key is the member.
 *
 * @param trees one for each member
 * @param kernels for each member, what to return if there is nothing to validate on
 * @param rows the number of distinct training rows
 */
record TuningJob(
    List<LeafTree> trees,
    List<LocalModelTuner.LeafKernel> kernels,
    Residuals residuals,
    double rows,
    long seed)
    implements LeafWork.Job<TuningJob.TunedMember> {
  /** The members share about this many rows, but each takes at least a few leaves. */
  private static final int ROWS = 6000;

  private static final int LEAST_LEAVES = 4;

  /** A larger leaf is sampled. With this many rows to each feature, more would change little. */
  private static final int ROWS_PER_FEATURE = 6;

  /**
   * A row travels behind its leaf, and its origin's three longs in pieces that floats hold exactly.
   */
  private static final int HEADER = 1 + 3 * Long.BYTES / Character.BYTES;

  record TunedMember(
      int member, LocalModelTuner.LeafKernel kernel, LocalModelTuner.LeafKernel narrow)
      implements Serializable {}

  private record Sampled(Origin origin, LeafRow row) {}

  @Override
  public int keys() {
    return trees.size();
  }

  @Override
  public long bytesOfResult() {
    return 1 << 10;
  }

  private int capacity() {
    return ROWS_PER_FEATURE * kernels.get(0).settings().width();
  }

  /** Evenly spaced leaves. */
  private int[] chosen(LeafTree tree) {
    int leaves = tree.leaves();
    double wanted = ROWS / Math.min(capacity(), rows / leaves) / trees.size();
    int count = (int) Math.min(leaves, Math.max(LEAST_LEAVES, Math.ceil(wanted)));
    return IntStream.range(0, count)
        .map(i -> (int) ((2L * i + 1) * leaves / (2L * count)))
        .toArray();
  }

  @Override
  public LeafWork.Router newRouter() {
    List<int[]> chosen = trees.stream().map(this::chosen).toList();
    ToIntBiFunction<Instance, Integer> slot =
        (instance, m) ->
            LeafWork.rank(instance.origin(), seed) * rows > 2.0 * capacity() * trees.get(m).leaves()
                ? -1
                : Arrays.binarySearch(
                    chosen.get(m),
                    trees.get(m).tree().leafOf(trees.get(m).space().place(instance.row())));
    Residuals.ResidualReader reader = residuals.newReader();
    return (instances, sink) -> {
      // Few rows are wanted, so they are picked before the global model scores them.
      List<Instance> wanted = new ArrayList<>();
      while (wanted.size() < Loops.MAX_LANES && instances.hasNext()) {
        Instance instance = instances.next();
        if (!residuals.holdout().isHeldOut(instance.origin())
            && IntStream.range(0, trees.size()).anyMatch(m -> slot.applyAsInt(instance, m) >= 0)) {
          wanted.add(instance);
        }
      }
      for (Iterator<Instance> rest = wanted.iterator(); rest.hasNext(); ) {
        reader.read(
            rest,
            (instance, row) -> {
              for (int m = 0; m < trees.size(); m++) {
                int found = slot.applyAsInt(instance, m);
                if (found >= 0) {
                  sink.accept(pack(found, instance.origin(), row.placed(trees.get(m).space())), m);
                }
              }
            });
      }
    };
  }

  private static float[] pack(int slot, Origin origin, LeafRow row) {
    float[] packed = row.pack();
    FloatBuffer out = FloatBuffer.allocate(HEADER + packed.length).put(slot);
    ByteBuffer.allocate(3 * Long.BYTES)
        .putLong(origin.key())
        .putLong(origin.group())
        .putDouble(origin.time())
        .flip()
        .asCharBuffer()
        .chars()
        .forEach(out::put);
    return out.put(packed).array();
  }

  private static Origin origin(FloatBuffer block) {
    ByteBuffer bytes = ByteBuffer.allocate(3 * Long.BYTES);
    while (bytes.hasRemaining()) {
      bytes.putChar((char) block.get());
    }
    return new Origin(bytes.flip().getLong(), bytes.getLong(), bytes.getDouble(), false);
  }

  @Override
  public TunedMember reduce(int member, Iterator<FloatBuffer> blocks) {
    MapSettings untuned = kernels.get(member).settings();
    int outputs = residuals.task().outputs();
    // Each leaf keeps the rows with the least keys, whatever order they come in.
    Map<Integer, TreeMap<Long, Sampled>> leaves = new TreeMap<>();
    blocks.forEachRemaining(
        block -> {
          while (block.hasRemaining()) {
            TreeMap<Long, Sampled> leaf =
                leaves.computeIfAbsent((int) block.get(), slot -> new TreeMap<>());
            Sampled next =
                new Sampled(origin(block), LeafRow.unpack(block, untuned.inputWidth(), outputs));
            leaf.merge(next.origin.key(), next, TuningJob::merged);
            if (leaf.size() > capacity()) {
              leaf.pollLastEntry();
            }
          }
        });
    List<LocalModelTuner.TuningLeaf> usable = new ArrayList<>();
    for (TreeMap<Long, Sampled> leaf : leaves.values()) {
      Split split =
          Splits.cut(
              residuals.holdout(), leaf.values().stream().map(Sampled::origin).toList(), 4, seed);
      if (split.isUsable()) {
        usable.add(
            LocalModelTuner.TuningLeaf.of(
                leaf.values().stream().map(Sampled::row).toList(), split));
      }
    }
    if (usable.isEmpty()) {
      return new TunedMember(member, kernels.get(member), narrowed(kernels.get(member)));
    }
    LocalModelTuner tuner = new LocalModelTuner(usable, outputs, seed);
    LocalModelTuner.LeafKernel kernel = tuner.choose(untuned.width());
    return new TunedMember(
        member, kernel, mayNarrow() ? tuner.descend(narrowed(kernel).settings()) : kernel);
  }

  /** With few rows, the leaves are too few for their cost to matter. */
  private boolean mayNarrow() {
    return rows > TrainingData.SAMPLE_ROWS;
  }

  private LocalModelTuner.LeafKernel narrowed(LocalModelTuner.LeafKernel kernel) {
    MapSettings settings = kernel.settings();
    return new LocalModelTuner.LeafKernel(
        mayNarrow() ? settings.withWidth(settings.width() / 4) : settings,
        kernel.ridge(),
        kernel.loss());
  }

  private static Sampled merged(Sampled one, Sampled other) {
    int order = LeafRow.ORDER.compare(one.row, other.row);
    return order == 0 ? new Sampled(one.origin, one.row.plus(other.row)) : order < 0 ? one : other;
  }
}
