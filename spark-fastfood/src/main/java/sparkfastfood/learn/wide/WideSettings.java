package sparkfastfood.learn.wide;

import java.util.List;
import sparkfastfood.kernel.KernelType;
import sparkfastfood.kernel.Landmarks;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.kernel.KernelTrainer;
import sparkfastfood.model.Loss;
import sparkfastfood.model.Task;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.Precision;
import sparkfastfood.numeric.SampleStatistics;
import sparkfastfood.projection.ProjectionType;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/**
 * What the user has said of a fit on wide vectors.
 *
 * @param kernel the kernel, and any σ and λ that were given
 * @param width the number of features or landmarks; 0 to choose it
 * @param keepsLoss whether the kernel's weights must be fitted under the task's own loss. Otherwise
 *     least squares stands in for it, which takes far fewer passes.
 * @param keepsTolerance whether the user set the solver's tolerance
 * @param maxBytes the most that the model may take, where its width is chosen
 */
public record WideSettings(
    KernelTrainer kernel,
    Basis basis,
    int width,
    boolean keepsLoss,
    boolean keepsTolerance,
    long maxBytes) {
  /** Up to this many inputs, random features have little noise and are quickest. */
  public static final int NARROW = 64;

  /** The exact kernel's factor takes n³/3 operations: 1.5 trillion at this order. */
  public static final int MAX_LANDMARKS = 1 << 14;

  private static final int LEAST_LANDMARKS = 4096;

  /** Weights in all: the exact solve holds a few copies of them, and an iterative one dozens. */
  private static final long MAX_EXACT_WEIGHTS = 3 << 22;

  private static final long MAX_WEIGHTS = 1 << 22;

  /** The multiplications that a pass may take, where that allows more than the fewest landmarks. */
  private static final double PASS_BUDGET = 6e11;

  /**
   * The multiplications that a landmark's kernel value costs beyond its product, and a random
   * feature.
   */
  private static final int VALUE_COST = 64;

  private static final int FEATURE_COST = 96;

  /**
   * A landmark is worth several random features. These win only if the same time buys this many
   * times more of them, and the rows are too many for the landmarks to stand for.
   */
  private static final int FEATURES_PER_LANDMARK = 5;

  private static final int ROWS_PER_LANDMARK = 3;

  private static final int FIRST_FEATURES = 4096;
  private static final int MAX_FEATURES = 1 << 16;

  /** Whether the kernel is one that this path can tune and give landmarks. */
  public static boolean takes(KernelType kernel) {
    return kernel.isRadial() && kernel != KernelType.CUSTOM;
  }

  /** With the hashed projection where rows are sparse, so that none is padded. */
  public static MapSettings keepingSparse(MapSettings map, TrainingData data) {
    return Landmarks.areSparse(Instance.rows(data.sample(SampleStatistics.ROWS)))
            && map.kernel().projections().contains(ProjectionType.HASHED)
        ? map.withInputs(map.inputWidth(), ProjectionType.HASHED)
        : map;
  }

  boolean usesOwnLoss(Task task) {
    return task.loss() == Loss.SQUARED || keepsLoss;
  }

  /** How many landmarks the model gets: all the rows if it can, or 0 for random features. */
  int landmarks(TrainingData data, Task task) {
    if (basis == Basis.FASTFOOD || width > 0) {
      return basis == Basis.FASTFOOD ? 0 : Math.min(data.sample().size(), width);
    }
    int landmarks = affordableLandmarks(data, task);
    return basis == Basis.AUTO
            && !Landmarks.areSparse(Instance.rows(data.sample(SampleStatistics.ROWS)))
            && data.distinctRows() > (double) ROWS_PER_LANDMARK * landmarks
            && featuresAsCostly(landmarks, data, task) >= FEATURES_PER_LANDMARK * landmarks
        ? 0
        : landmarks;
  }

  /** How many random features a model without landmarks gets, or starts from. */
  int features(TrainingData data, Task task) {
    return width > 0
        ? width
        : basis == Basis.AUTO
            ? featuresAsCostly(affordableLandmarks(data, task), data, task)
            : FIRST_FEATURES;
  }

  /** A map of so many random features. Unless the user set their number, it has exact low terms. */
  MapSettings randomMap(MapSettings map, TrainingData data, int features) {
    if (width > 0) {
      return map.withWidth(features);
    }
    // Exact terms would make a sparse row's features as long as the row. The linear model has them.
    MapSettings sparse = keepingSparse(map, data);
    return sparse.projection() == ProjectionType.HASHED
        ? sparse.withWidth(features)
        : map.withLowTerms(features);
  }

  /** The random features of dense rows that cost a pass as much as so many landmarks would. */
  private int featuresAsCostly(int landmarks, TrainingData data, Task task) {
    int inputs = data.sample().get(0).row().width();
    double asCostly =
        landmarks * landmarkCost(inputs, task) / (FEATURE_COST + 2.0 * task.outputs());
    return (int) Math.min(asCostly, (double) Math.min(MAX_FEATURES, mostFeatures(task) - inputs))
        & -2;
  }

  /** A row's multiplications in a pass, for each landmark. */
  private static double landmarkCost(double inputs, Task task) {
    return inputs + 2.0 * task.outputs() + VALUE_COST;
  }

  private int affordableLandmarks(TrainingData data, Task task) {
    List<InputRow> head = Instance.rows(data.sample(SampleStatistics.ROWS));
    int rows = data.sample().size();
    boolean sparse = Landmarks.areSparse(head);
    double inputs = sparse ? SampleStatistics.meanNonzeros(head) : head.get(0).width();
    int bytes = kernel.settings().precision() == Precision.FLOAT ? Float.BYTES : Double.BYTES;
    // The factor's triangle may take a quarter of the heap.
    double room =
        Math.min(Math.sqrt(Runtime.getRuntime().maxMemory() / 2.0 / bytes), MAX_LANDMARKS);
    room =
        Math.min(room, maxBytes / (inputs * (sparse ? 16 : bytes) + Double.BYTES * task.outputs()));
    boolean direct = !keepsLoss || task.loss() == Loss.SQUARED;
    if (direct
        && data.sampleIsComplete()
        && rows <= room
        && (long) rows * task.outputs() <= MAX_EXACT_WEIGHTS) {
      return rows;
    }
    double affordable =
        PASS_BUDGET / (direct ? 1 : 8) / data.distinctRows() / landmarkCost(inputs, task);
    return (int)
        Math.max(
            1,
            Math.min(
                Math.min(rows, Math.min(room, (double) mostFeatures(task))),
                Math.max(LEAST_LANDMARKS, direct ? affordable : 0)));
  }

  long mostFeatures(Task task) {
    return MAX_WEIGHTS / task.outputs() / (keepsLoss && task.loss() != Loss.SQUARED ? 2 : 1);
  }
}
