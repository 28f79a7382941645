package sparkfastfood.benchmarks.speed;

import sparkfastfood.benchmarks.Results;
import sparkfastfood.ml.BenchmarkModels;

/** Prints the broadcast's size for each shape given. */
public final class ModelSizes {
  private ModelSizes() {}

  public static void main(String[] shapes) {
    for (String shape : shapes) {
      Results.print(
          "shape", shape, "bytes", BenchmarkModels.broadcastBytes(Workload.parse(shape).rbfMap()));
    }
  }
}
