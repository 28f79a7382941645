package sparkfastfood.ml;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkfastfood.kernel.KernelError;
import sparkfastfood.learn.wide.Basis;
import sparkfastfood.model.FitSummary;
import sparkfastfood.model.Loss;
import sparkfastfood.model.TableModel;
import sparkfastfood.model.explain.Shapley;

/** What the fit of a table chose, and how its model did. It is saved with the model. */
public final class TableSummary {
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * The scores on rows that were held out for one use, from a fit without them.
   *
   * @param use which rows they describe, such as "later rows"
   * @param linearScores a linear model's, for the first use only
   */
  public record Validation(
      String use, long rows, Map<String, Double> scores, Map<String, Double> linearScores) {}

  /** The kernel that was tried, whether or not it was kept. */
  public record Kernel(
      String projection,
      int numComponents,
      double sigma,
      double regParam,
      int numCells,
      TrainingSummary training,
      KernelError error) {}

  /** What a word, an item or a category adds to the prediction, on the link's scale. */
  public record Token(String column, String token, double effect) {}

  private final TableModel model;
  private final FitSummary fitSummary;
  private final Map<String, Double> phaseSeconds;

  TableSummary(TableModel model) {
    this(model, Map.of());
  }

  TableSummary(TableModel model, Map<String, Double> phaseSeconds) {
    this.phaseSeconds = phaseSeconds;
    this.model = model;
    this.fitSummary = model.fitSummary();
  }

  /** The seconds that each phase of the fit took. Empty for a model that was loaded. */
  public Map<FitPhase, Double> phaseSeconds() {
    return FitPhase.byPhase(phaseSeconds);
  }

  /** Those that were trained on. */
  public long rows() {
    return fitSummary.rows();
  }

  /** Those that had no label. */
  public long skippedRows() {
    return fitSummary.unlabelled();
  }

  /** The held-out scores of the first of the {@link #validations}. */
  public Map<String, Double> scores() {
    return validations().get(0).scores();
  }

  /** One for each use that the model serves. */
  public List<Validation> validations() {
    return fitSummary.validations().stream()
        .map(
            own ->
                new Validation(
                    own.use(),
                    own.rows(),
                    Evaluation.byName(own.scores()),
                    Evaluation.byName(own.linear())))
        .toList();
  }

  /** gaussian, poisson, gamma or tweedie; for a classifier, binomial or multinomial. */
  public String family() {
    Loss loss = model.function().response().task().loss();
    return loss == Loss.LOGISTIC
        ? classes().size() == 2 ? "binomial" : "multinomial"
        : loss == Loss.SQUARED ? "gaussian" : loss.toString();
  }

  /**
   * The share that is kept of the additive model ({@code base}), the metric, the kernel and the
   * local models ({@code cells}): 0 if it was dropped, and 1 if it is whole.
   */
  public Map<String, Double> parts() {
    Map<String, Double> parts = new LinkedHashMap<>();
    parts.put("base", fitSummary.stageWeights().additive());
    parts.put("metric", fitSummary.stageWeights().metric());
    parts.put("kernel", fitSummary.stageWeights().kernel());
    parts.put("cells", fitSummary.stageWeights().localModels());
    return parts;
  }

  /** Empty if the structure allowed none. */
  public Optional<Kernel> kernel() {
    return Optional.ofNullable(fitSummary.kernel())
        .map(
            own ->
                new Kernel(
                    own.projection(),
                    own.components(),
                    own.sigma(),
                    own.ridge(),
                    own.leaves(),
                    new TrainingSummary(
                        own.convergence(),
                        own.projection().equals(Basis.LANDMARKS.toString()),
                        own.components(),
                        false,
                        false,
                        phaseSeconds),
                    own.error()));
  }

  /** Every column that was offered. */
  public List<ColumnReading> columns() {
    return ColumnReading.of(model.function().encoder(), model.function().columnTypes());
  }

  /**
   * For each column of text, lists or many categories, those that raise and lower the prediction
   * most.
   */
  public List<Token> tokens() {
    return fitSummary.tokens().stream()
        .map(
            own ->
                new Token(
                    model.function().encoder().columns().get(own.column()).name(),
                    own.token(),
                    own.effect()))
        .toList();
  }

  public List<TableNote> notes() {
    return Stream.concat(
            ColumnSpecs.doubts(model.function().encoder()).stream(), fitSummary.notes().stream())
        .map(TableNote::of)
        .toList();
  }

  /** Each as it was typed; empty for a regression. */
  public List<String> classes() {
    return model.label().classes();
  }

  /**
   * Its position: of two classes the one that says yes or else the rarer, and of more the
   * commonest.
   */
  public int positiveClass() {
    return model.positiveClass();
  }

  /** Of two classes, the {@code threshold} with the best held-out F1; otherwise NaN. */
  public double bestThreshold() {
    return fitSummary.threshold();
  }

  /**
   * What contributions are measured from: one number, or with more than two classes one for each.
   */
  public double[] baseValues() {
    Shapley shapley = new Shapley(model);
    return (classes().size() > 2
            ? IntStream.range(0, classes().size())
            : IntStream.of(positiveClass()))
        .mapToDouble(shapley::baseValue)
        .toArray();
  }

  void describe(ObjectNode json) {
    json.put("rows", rows()).put("skippedRows", skippedRows()).put("family", family());
    json.set("scores", JSON.valueToTree(scores()));
    json.set("validations", JSON.valueToTree(validations()));
    json.set("parts", JSON.valueToTree(parts()));
    kernel()
        .ifPresent(
            own ->
                json.putObject("kernel")
                    .put("projection", own.projection)
                    .put("numComponents", own.numComponents)
                    .put("sigma", own.sigma)
                    .put("regParam", own.regParam)
                    .put("numCells", own.numCells));
    ObjectNode read = json.putObject("columns");
    columns()
        .forEach(
            column ->
                read.putObject(column.name())
                    .put("kind", column.kind())
                    .put("description", column.description()));
    json.set("tokens", JSON.valueToTree(tokens()));
    notes().stream().map(TableNote::toString).forEach(json.putArray("notes")::add);
    json.set("baseValues", JSON.valueToTree(baseValues()));
    if (!classes().isEmpty()) {
      classes().forEach(json.putArray("classes")::add);
      json.put("positiveClass", positiveClass()).put("bestThreshold", bestThreshold());
    }
  }

  /** All of it as JSON. */
  @Override
  public String toString() {
    ObjectNode json = JSON.createObjectNode();
    describe(json);
    return json.toString();
  }
}
