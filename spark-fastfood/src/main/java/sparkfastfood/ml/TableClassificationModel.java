package sparkfastfood.ml;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.model.saved.Export;
import sparkfastfood.model.saved.ModelKind;
import sparkfastfood.table.Label;
import sparkfastfood.table.text.Texts;

/** The model that {@link TableClassifier} fits. Many threads may share one. */
public final class TableClassificationModel extends FittedTable<TableClassificationModel>
    implements TableClassifierParams {
  private static final long serialVersionUID = 1L;

  /** An empty model, only for Spark Connect to find the class by. */
  public TableClassificationModel() {
    this("", FittedState.EMPTY);
  }

  TableClassificationModel(String uid, FittedState state) {
    super(uid, state);
  }

  public TableClassificationModel setProbabilityCol(String value) {
    return CheckedParams.set(this, probabilityCol(), value);
  }

  public TableClassificationModel setTopK(int value) {
    return CheckedParams.set(this, topK(), value);
  }

  public TableClassificationModel setTopKCol(String value) {
    return CheckedParams.set(this, topKCol(), value);
  }

  public TableClassificationModel setNumClasses(int value) {
    return CheckedParams.set(this, numClasses(), value);
  }

  public TableClassificationModel setRawPredictionCol(String value) {
    return CheckedParams.set(this, rawPredictionCol(), value);
  }

  public TableClassificationModel setThreshold(double value) {
    return CheckedParams.set(this, threshold(), value);
  }

  /**
   * Returns the classes in the order of the probabilities, each as it was typed. Numbers come in
   * ascending order. With {@code numClasses} they are 0 to numClasses - 1, of which {@code
   * summary().classes()} has only those that training had.
   */
  public List<String> classes() {
    return isDefined(numClasses())
        ? IntStream.range(0, getNumClasses()).mapToObj(Integer::toString).toList()
        : trainedClasses();
  }

  private List<String> trainedClasses() {
    return state.table().label().classes();
  }

  /** Returns each trained class as a whole number from 0, or -1 if it is none. */
  private int[] classNumbers() {
    return trainedClasses().stream()
        .mapToDouble(state.table().label().columnType()::number)
        .mapToInt(
            number ->
                number >= 0 && number < Label.MAX_CLASSES && number == Math.rint(number)
                    ? (int) number
                    : -1)
        .toArray();
  }

  /** Whether the classes look like MLlib's indices, but are not their own positions. */
  boolean misleadsEvaluators() {
    int[] numbers = classNumbers();
    return DataType.fromJson(state.table().labelType()) instanceof NumericType
        && IntStream.of(numbers).allMatch(number -> number >= 0)
        && numbers[numbers.length - 1] >= numbers.length;
  }

  /** Returns the position of each trained class in the output vectors. */
  private int[] positions() {
    if (!isDefined(numClasses())) {
      return IntStream.range(0, trainedClasses().size()).toArray();
    }
    int[] numbers = classNumbers();
    for (int k = 0; k < numbers.length; k++) {
      if (numbers[k] < 0 || numbers[k] >= getNumClasses()) {
        throw new IllegalArgumentException(
            "The class %s is not a whole number below numClasses, %d. Raise numClasses, or clear it."
                .formatted(Texts.quote(trainedClasses().get(k)), getNumClasses()));
      }
    }
    return numbers;
  }

  /**
   * Adds the output columns. Both lists are empty before the fit.
   *
   * @param trained the classes that can be predicted
   * @param listed the classes that have a probability
   */
  static StructType outputSchema(
      TableClassifierParams stage,
      StructType schema,
      DataType label,
      List<String> trained,
      List<String> listed) {
    DataType type = ClassValues.of(label, trained).type();
    StructType out =
        Columns.append(
            schema,
            "rawPredictionCol",
            Columns.vectors(stage.getRawPredictionCol(), listed.size()));
    out =
        Columns.append(
            out, "probabilityCol", VectorMetadata.named(stage.getProbabilityCol(), listed));
    out =
        Columns.append(
            out,
            "predictionCol",
            DataTypes.createStructField(stage.getPredictionCol(), type, true));
    return TopClasses.append(stage, out, type);
  }

  @Override
  StructType ownSchema(StructType schema) {
    return outputSchema(
        this, schema, DataType.fromJson(state.table().labelType()), trainedClasses(), classes());
  }

  private double givenThreshold() {
    return isDefined(threshold()) ? getThreshold() : Double.NaN;
  }

  @Override
  Dataset<Row> predict(Dataset<Row> data, StructType schema, RowUdfs rows) {
    double threshold = givenThreshold();
    int listed = getTopK();
    int[] positions = positions();
    int size = classes().size();
    ClassValues values =
        ClassValues.of(DataType.fromJson(state.table().labelType()), trainedClasses());
    Column trained = scratch();
    Column logOdds =
        rows.derive(
            trained,
            SQLDataTypes.VectorType(),
            (model, chances) ->
                spread(
                    k -> model.function().response().link(chances, k),
                    positions,
                    size,
                    Double.NEGATIVE_INFINITY));
    Column probabilities =
        size == positions.length
            ? trained
            : rows.derive(
                trained,
                SQLDataTypes.VectorType(),
                (model, chances) -> spread(k -> chances[k], positions, size, 0));
    Column prediction =
        rows.derive(
            trained,
            values.carrier(),
            (model, chances) ->
                values.value(model.label().classes().get(model.classify(chances, threshold))));
    Column top =
        rows.derive(
            trained,
            TopClasses.type(values.carrier()),
            (model, chances) ->
                TopClasses.of(chances, listed, k -> values.value(model.label().classes().get(k))));
    Dataset<Row> out =
        data.withColumn(
            scratchName(),
            rows.compute(
                SQLDataTypes.VectorType(),
                model -> row -> new DenseVector(model.function().predict(row))));
    out = Columns.append(out, schema, getRawPredictionCol(), logOdds);
    out = Columns.append(out, schema, getProbabilityCol(), probabilities);
    out = Columns.append(out, schema, getPredictionCol(), prediction.cast(values.type()));
    out =
        Columns.append(
            out,
            schema,
            CheckedParams.column(this, topKCol()),
            top.cast(TopClasses.type(values.type())));
    return out.drop(scratchName());
  }

  /**
   * Returns a vector with a value for each trained class at its position, and another value
   * elsewhere.
   */
  private static DenseVector spread(
      IntToDoubleFunction ofClass, int[] positions, int size, double elsewhere) {
    double[] values = new double[size];
    Arrays.fill(values, elsewhere);
    for (int k = 0; k < positions.length; k++) {
      values[positions[k]] = ofClass.applyAsDouble(k);
    }
    return new DenseVector(values);
  }

  @Override
  TableClassificationModel with(FittedState other) {
    return copyValues(new TableClassificationModel(uid(), other), ParamMap.empty())
        .setParent(parent());
  }

  @Override
  TableClassifier newEstimator() {
    return new TableClassifier(uid());
  }

  @Override
  Export.Options exportOptions() {
    return new Export.Options(Double.NaN, givenThreshold());
  }

  @Override
  public TableClassificationModel copy(ParamMap extra) {
    return copyValues(new TableClassificationModel(uid(), state), extra).setParent(parent());
  }

  public static MLReader<TableClassificationModel> read() {
    return StageReader.ofModel(
        TableClassificationModel.class, ModelKind.TABLE, TableClassificationModel::new);
  }

  public static TableClassificationModel load(String path) {
    return read().load(path);
  }
}
