package sparkfastfood.learn.local;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.learn.holdout.DriverMemory;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.KernelMachine;
import sparkfastfood.model.LeafSpace;
import sparkfastfood.numeric.ParamException;
import sparkfastfood.numeric.SplitMix64;
import sparkfastfood.solver.problem.TrainingData;

/** Decides how many leaves the trees have, within the cap on the model's size, and grows them. */
record TreeGrower(
    LocalModelSettings settings,
    TrainingData data,
    LeafWork.Shuffle shuffle,
    KernelMachine global) {
  /** The bytes of a saved model that are not arrays. */
  private static final int OVERHEAD = 1 << 14;

  /**
   * New trees move every prediction a little, so old ones stay until the rows change by this
   * factor.
   */
  private static final double REGROWTH = 1.5;

  /**
   * @param trees none if not even one leaf for each is within the cap
   * @param mostOutputs the most outputs that a leaf can have weights for, within the cap
   */
  record Forest(List<LeafTree> trees, int mostOutputs) {}

  /**
   * One tree in each of the spaces, whose leaves will have the given feature map.
   *
   * @param earlier trees to keep if they are of about the right size, or none
   */
  Forest grow(
      List<LeafSpace> spaces, List<FeatureMap<float[]>> maps, List<LeafTree> earlier, long seed) {
    int outputs = global.task().outputs();
    long fixed = global.bytes() + OVERHEAD;
    long bytesOfNodes = 0;
    int widest = 0;
    for (int t = 0; t < spaces.size(); t++) {
      int inputs = maps.get(t).settings().inputWidth();
      fixed +=
          (t == 0 ? 2L : 1L) * Double.BYTES * spaces.get(t).centre().length + maps.get(t).bytes();
      bytesOfNodes += (long) Float.BYTES * inputs + Double.BYTES + 3 * Integer.BYTES;
      widest = Math.max(widest, inputs);
    }
    // These bytes are for one leaf in each of the trees.
    long bytesOfOutput = spaces.size() * ((long) Float.BYTES * maps.get(0).width() + Integer.BYTES);
    long leastBytes = bytesOfNodes + bytesOfOutput * Math.min(outputs, LeafRow.FEW_OUTPUTS);
    long room = settings.maxBytes() - fixed;
    long affordable =
        Math.min(
            room / leastBytes, Integer.MAX_VALUE / 8 / Math.max(widest, outputs * spaces.size()));
    if (affordable < 1) {
      if (settings.use() == LocalModelSettings.Mode.ALWAYS) {
        throw new ParamException(
            "Param maxModelBytes is %d, but one local model in each tree needs %d. Raise it, or lower numPartitionings."
                .formatted(settings.maxBytes(), fixed + leastBytes),
            "maxModelBytes",
            "numPartitionings");
      }
      return new Forest(List.of(), outputs);
    }
    int leaves =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.ceil(data.distinctRows() / settings.leafSize()), (double) affordable));
    int had = earlier.stream().mapToInt(LeafTree::leaves).max().orElse(0);
    boolean keeps = had <= affordable && Math.max(had, leaves) <= REGROWTH * Math.min(had, leaves);
    leaves = keeps ? had : leaves;
    int mostOutputs = (int) Math.min(outputs, (room / leaves - bytesOfNodes) / bytesOfOutput);
    DriverMemory.require(
        3L * leaves * (bytesOfNodes + bytesOfOutput * mostOutputs), "maxModelBytes");
    return new Forest(keeps ? earlier : trees(spaces, leaves, seed), mostOutputs);
  }

  private List<LeafTree> trees(List<LeafSpace> spaces, int leaves, long seed) {
    int sampled = data.sample().size();
    // The extra pass is not worth taking until the sample falls well short.
    boolean enough =
        data.sampleIsComplete() || sampled >= (long) leaves * SubtreeJob.SAMPLED_ROWS_PER_LEAF / 2;
    int top = enough ? leaves : Math.max(1, sampled / (2 * SubtreeJob.SAMPLED_ROWS_PER_LEAF));
    List<LeafTree> tops =
        Cores.map(
            spaces.size(),
            t ->
                new LeafTree(
                    spaces.get(t),
                    TreeBuilder.draw(
                        data.sample().stream()
                            .map(instance -> spaces.get(t).place(instance.row()))
                            .toList(),
                        top,
                        SplitMix64.hash(seed, t))));
    return enough
        ? tops
        : new SubtreeJob(
                tops, leaves, data.distinctRows(), data.sample().get(0).row().width(), seed)
            .grow(shuffle);
  }
}
