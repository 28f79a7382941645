package sparkfastfood.serve;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sparkfastfood.model.VectorModel;
import sparkfastfood.numeric.InputRow;
import sparkfastfood.table.text.Texts;

/** Serves a model whose input is one vector. Its classes are the numbers from 0. */
final class ServedVectors implements ServedModel {
  private final VectorModel model;
  private final List<String> classes;

  ServedVectors(VectorModel model) {
    this.model = model;
    this.classes =
        IntStream.range(0, model.scorer().numClasses()).mapToObj(Integer::toString).toList();
  }

  @Override
  public List<String> columns() {
    return List.of(model.column());
  }

  @Override
  public List<String> classes() {
    return classes;
  }

  @Override
  public String vectorColumn() {
    return model.column();
  }

  @Override
  public double predict(Map<String, ?> row, boolean strict) {
    return classes.isEmpty() ? scores(row, strict)[0] : classify(row, strict);
  }

  @Override
  public int classify(Map<String, ?> row, boolean strict) {
    return model.classify(scores(row, strict));
  }

  @Override
  public double[] probabilities(Map<String, ?> row, boolean strict) {
    if (!model.scorer().hasProbabilities()) {
      throw new IllegalStateException(
          "This model's learner gives no probabilities. Call classify or rawPrediction, or fit LogisticRegression.");
    }
    double[] scores = scores(row, strict);
    model.scorer().toProbabilities(scores);
    return scores;
  }

  double[] scores(Map<String, ?> row, boolean strict) {
    Object value = row.get(model.column());
    for (Map.Entry<String, ?> entry : row.entrySet()) {
      if (model.column().equalsIgnoreCase(entry.getKey())) {
        value = value != null ? value : entry.getValue();
      } else if (strict) {
        throw new IllegalArgumentException(
            "The row has the unknown key %s. Give only %s."
                .formatted(Texts.quote(entry.getKey()), Texts.quote(model.column())));
      }
    }
    if (value == null) {
      throw new IllegalArgumentException(
          "The row has no vector under the key %s. Give one of size %d."
              .formatted(Texts.quote(model.column()), model.inputWidth()));
    }
    return model.scores(
        value instanceof InputRow vector ? vector : RowReader.vector(value, model.inputWidth()));
  }
}
