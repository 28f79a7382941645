package sparkfastfood.ml;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.Inspection;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.ml.rows.TreeAggregator;
import sparkfastfood.model.RowModel;
import sparkfastfood.model.TrainingDistributions;
import sparkfastfood.model.explain.PartialDependence;
import sparkfastfood.model.explain.Permutation;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.Label;
import sparkfastfood.table.RowParser;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.text.Spelling;

/**
 * Shows what a model does with a table's rows: its scores, each column's effect, and the values
 * that are unlike training's. A table's model gives its own, and a pipeline of the separate stages
 * gets one here.
 */
public final class TableInspector {
  private static final int SAMPLE_FIELDS = 1 << 19;

  private final RowModel model;
  private final @Nullable RowModel linear;
  private final @Nullable TrainingDistributions training;
  private final @Nullable Label label;
  private final double[] shares;
  private final String weightCol;
  private final Spelling spelling;
  private final TreeAggregator aggregator;

  TableInspector(
      RowModel model,
      @Nullable RowModel linear,
      @Nullable TrainingDistributions training,
      @Nullable Label label,
      double[] shares,
      String weightCol,
      Spelling spelling,
      int depth) {
    this.model = model;
    this.linear = linear;
    this.training = training;
    this.label = label;
    this.shares = shares;
    this.weightCol = weightCol;
    this.spelling = spelling;
    this.aggregator = new TreeAggregator(depth);
  }

  /**
   * An inspector for a pipeline that starts with a {@link TableEncoderModel}.
   *
   * @param label what its learner was fitted on, as {@link LabelSurvey#encoder} gives it; null if
   *     no scores are wanted
   * @param weightCol empty if every row weighs 1
   */
  public static TableInspector of(
      PipelineModel pipeline, @Nullable LabelSurvey label, String weightCol) {
    StagedModel staged = StagedModel.of(pipeline);
    TableEncoderModel encoder = (TableEncoderModel) pipeline.stages()[0];
    return new TableInspector(
        staged,
        null,
        null,
        label == null ? null : label.label(),
        label == null ? new double[0] : label.shares(),
        weightCol,
        ColumnSpecs.spelling(encoder),
        encoder.getAggregationDepth());
  }

  /** Takes one pass. The rows are weighted if they have the column of weights. */
  public Evaluation evaluate(Dataset<?> data) {
    Label own =
        Objects.requireNonNull(label, "This inspector was made without a label.")
            .respelled(spelling);
    Columns.requireScalars(data.schema(), "labelCol", own.columnType().name());
    JavaRDD<TableRow> rows =
        rows(
            data,
            own.columnType().name(),
            Columns.exists(data.schema(), weightCol) ? weightCol : "");
    Inspection.Plan plan =
        new Inspection.Plan(
            model,
            training,
            model.columnTypes(spelling),
            linear == null ? List.of(model) : List.of(model, linear),
            own,
            shares);
    return Evaluation.of(
        plan,
        plan.run(rows, aggregator),
        own.holdsClasses(),
        !(model instanceof StagedModel staged) || staged.givesProbabilities());
  }

  /** An entry for each input, and then any for the predictions. Takes one pass. */
  public List<ColumnDrift> drift(Dataset<?> data) {
    Inspection.Plan plan =
        new Inspection.Plan(model, training, model.columnTypes(spelling), List.of(), null, shares);
    return ColumnDrift.of(plan, plan.run(rows(data, "", ""), aggregator));
  }

  /**
   * The partial dependence on each given column that holds numbers, dates or categories and is not
   * constant. Takes one pass, for a sample.
   */
  public List<ColumnEffect> effects(Dataset<?> data, List<String> columns) {
    List<String> names = model.columnTypes().stream().map(ColumnType::name).toList();
    if (!names.containsAll(columns)) {
      throw new IllegalArgumentException(
          "The columns " + columns + " are not all the model's. Give some of " + names + ".");
    }
    PartialDependence dependence =
        new PartialDependence(
            model,
            sample(data),
            new RowParser(model.columnTypes(spelling)),
            label == null ? 0 : label.positiveClass(shares));
    return columns.stream()
        .map(names::indexOf)
        .flatMap(
            c ->
                dependence.of(c).stream()
                    .map(
                        effect -> {
                          ColumnType columnType = model.columnTypes().get(c);
                          String unit =
                              columnType.form() == ColumnType.Form.DURATION
                                  ? "seconds"
                                  : columnType.form() == ColumnType.Form.FLAG
                                      ? ""
                                      : columnType.unit();
                          return new ColumnEffect(
                              names.get(c),
                              effect.axis(),
                              unit,
                              effect.places(),
                              effect.names(),
                              effect.predictions());
                        }))
        .toList();
  }

  /**
   * Each column's share of how much the predictions vary over these rows, the largest first. Takes
   * one pass, for a sample.
   */
  public Map<String, Double> importances(Dataset<?> data) {
    return ranked(
        model,
        Permutation.shares(
            model,
            sample(data).stream().map(new RowParser(model.columnTypes(spelling))::parse).toList()));
  }

  static Map<String, Double> ranked(RowModel model, double[] shares) {
    Map<String, Double> sorted = new LinkedHashMap<>();
    IntStream.of(model.inputs())
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -shares[c]))
        .forEachOrdered(c -> sorted.put(model.encoder().columns().get(c).name(), shares[c]));
    return sorted;
  }

  private JavaRDD<TableRow> rows(Dataset<?> data, String labelCol, String weights) {
    TableRows.requireInputs(data.schema(), model.columnTypes());
    return TableRows.of(
        data, TableRows.names(model.columnTypes()), new TableRows.Roles(labelCol, weights, "", ""));
  }

  private List<@Nullable Object[]> sample(Dataset<?> data) {
    List<HashSample.Held<TableRow>> held =
        aggregator
            .sample(
                rows(data, "", ""),
                new HashSample<TableRow>(PartialDependence.SAMPLE_ROWS, SAMPLE_FIELDS),
                (part, row) -> row.addTo(part))
            .items();
    if (held.isEmpty()) {
      throw new IllegalArgumentException(
          "The data set is empty. Check the input and any filter on it.");
    }
    return held.stream().map(row -> row.item().fields()).toList();
  }
}
