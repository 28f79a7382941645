package sparkfastfood.learn;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.Featurizer;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.numeric.Simd;
import sparkfastfood.solver.KernelMachine;
import sparkfastfood.solver.problem.Loss;

/**
 * Several partitionings, each with one map and a vector of weights for every cell and output.
 * Thread-safe.
 */
public final class CellModel implements KernelMachine.Correction {
  static final String PREFIX = "cells.";

  /** The most weights in one array, so that a model is saved in parts. */
  private static final int PART = 1 << 22;

  /** One partitioning. Cells are numbered through all of them. */
  record Layer(Partitioning tree, FeatureMap<float[]> map, int firstCell) {}

  private final CellSpace space;
  private final List<Layer> layers;
  private final int outputs;
  private final int width;
  private final List<float[]> weights = new ArrayList<>();
  private final Blend blend;

  @SuppressWarnings("ThreadLocalUsage") // Scratch space, sized for these maps.
  private final ThreadLocal<Scratch> scratch;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Scratch(List<Featurizer<float[]>> featurizers, float[] features) {}

  private CellModel(NamedArrays arrays, Loss loss) {
    this.space = new CellSpace(arrays);
    this.layers = layers(arrays);
    this.outputs = (int) arrays.number("outputs");
    this.width = layers.get(0).map.width();
    this.blend = new Blend(loss, arrays.doubles("blend"));
    while (arrays.has("weights." + weights.size())) {
      weights.add(arrays.floats("weights." + weights.size()));
    }
    List<Layer> opened = layers;
    int length = width;
    this.scratch =
        ThreadLocal.withInitial(
            () ->
                new Scratch(
                    opened.stream().map(layer -> layer.map.newFeaturizer()).toList(),
                    new float[length]));
  }

  /** The machine that a learner's arrays describe, with its cells if it has any. */
  public static KernelMachine machine(NamedArrays arrays) {
    return count(arrays) == 0
        ? new KernelMachine(arrays)
        : new KernelMachine(
            arrays, new CellModel(arrays.part(PREFIX), Loss.named(arrays.text("loss"))));
  }

  /** The cells in a learner's arrays, over all its partitionings. */
  public static int count(NamedArrays arrays) {
    return (int) arrays.number(PREFIX + "count", 0);
  }

  @SuppressWarnings("unchecked") // Cells' maps are drawn in float.
  static List<Layer> layers(NamedArrays arrays) {
    List<Layer> layers = new ArrayList<>();
    for (int cells = 0; arrays.has(layers.size() + ".cuts"); ) {
      NamedArrays part = arrays.part(layers.size() + ".");
      Partitioning tree = new Partitioning(part);
      layers.add(new Layer(tree, (FeatureMap<float[]>) FeatureMap.open(part.part("map.")), cells));
      cells += tree.cells();
    }
    return layers;
  }

  static int cellsInPart(int weightsInCell) {
    return Math.max(1, PART / weightsInCell);
  }

  @Override
  public void apply(int @Nullable [] indices, double[] values, double[] scores) {
    InputRow row = space.place(new InputRow(space.inputWidth(), indices, values));
    Scratch own = scratch.get();
    double[] local = new double[outputs];
    int cellsInPart = cellsInPart(outputs * width);
    for (int t = 0; t < layers.size(); t++) {
      int cell = layers.get(t).firstCell + layers.get(t).tree.cellOf(row);
      own.featurizers.get(t).featurize(row.indices(), row.values(), own.features);
      for (int k = 0; k < outputs; k++) {
        local[k] +=
            Simd.floats()
                    .dot(
                        weights.get(cell / cellsInPart),
                        (cell % cellsInPart * outputs + k) * width,
                        own.features,
                        width)
                / layers.size();
      }
    }
    blend.apply(scores, local);
  }
}
