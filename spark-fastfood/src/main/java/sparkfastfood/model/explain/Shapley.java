package sparkfastfood.model.explain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sparkfastfood.model.TableFunction;
import sparkfastfood.model.TableModel;
import sparkfastfood.table.ParsedRow;

/**
 * Sampled Shapley values (Štrumbelj and Kononenko, 2014) on the link's scale. From each background
 * row, the columns are changed to the given row's one at a time, in a random order and then in its
 * reverse. The changes along each walk add up to the prediction less the background row's. Walking
 * both ways makes the values exact for a model whose interactions are only of pairs.
 */
public final class Shapley {
  private final TableModel model;
  private final TableFunction function;
  private final int[] inputs;
  private final List<int[]> orders = new ArrayList<>();
  private final List<double[]> starts;

  public Shapley(TableModel model) {
    this.model = model;
    this.function = model.function();
    this.inputs = function.inputs();
    this.starts = model.background().stream().map(function::predict).toList();
    Random random = new Random(1);
    for (int b = 0; b < starts.size(); b++) {
      List<Integer> order =
          IntStream.of(inputs).boxed().collect(Collectors.toCollection(ArrayList::new));
      Collections.shuffle(order, random);
      orders.add(order.stream().mapToInt(Integer::intValue).toArray());
    }
  }

  /** What is explained: the one output, the positive class of two, or else the likeliest. */
  public int outputFor(double[] prediction) {
    return prediction.length == 1
        ? 0
        : prediction.length == 2 ? model.positiveClass() : model.classify(prediction, Double.NaN);
  }

  /** The output's mean over the background. */
  public double baseValue(int output) {
    return starts.stream()
        .mapToDouble(start -> function.response().link(start, output))
        .average()
        .orElseThrow();
  }

  /** By input column, in their order; 0 for one that the model does not use. */
  public Map<String, Double> contributions(ParsedRow row) {
    double[] prediction = function.predict(row);
    int output = outputFor(prediction);
    double end = function.response().link(prediction, output);
    double[] sums = new double[row.bits().length];
    for (int walk = 0; walk < 2 * starts.size(); walk++) {
      ParsedRow mixed = model.background().get(walk / 2).copy();
      double value = function.response().link(starts.get(walk / 2), output);
      for (int step = 0; step < inputs.length; step++) {
        int column = orders.get(walk / 2)[walk % 2 == 0 ? step : inputs.length - 1 - step];
        if (mixed.take(column, row)) {
          double next =
              step == inputs.length - 1
                  ? end
                  : function.response().link(function.predict(mixed), output);
          sums[column] += next - value;
          value = next;
        }
      }
    }
    Map<String, Double> byName = new LinkedHashMap<>();
    for (int c = 0; c < sums.length; c++) {
      byName.put(function.encoder().columns().get(c).name(), sums[c] / (2 * starts.size()));
    }
    return byName;
  }
}
