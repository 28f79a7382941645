package sparkfastfood.ml;

import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.Merging;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.NamedArrays;
import sparkfastfood.table.InvalidRowException;
import sparkfastfood.table.Recogniser;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.TableTrainer;
import sparkfastfood.table.text.Spelling;
import sparkfastfood.table.text.Texts;

/**
 * Turns raw columns into one vector, with no preparation: numbers, dates, categories and vectors,
 * typed or as text. A number x becomes z = (x - median) / IQR, softly clipped to z / √(1 + (z/3)²),
 * and ramps between its quantiles, so that no wild value or long tail flattens it.
 *
 * <p>{@code fit} takes a sample in one pass, and counts in another unless the sample holds every
 * row.
 */
public final class TableEncoder extends Estimator<TableEncoderModel>
    implements TableEncoderParams, MLWritable {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(TableEncoder.class);

  private final String uid;

  public TableEncoder() {
    this(Identifiable.randomUID("tableEncoder"));
  }

  public TableEncoder(String uid) {
    this.uid = uid;
    CheckedParams.setDefaults(this);
  }

  public TableEncoder setInputCols(String... value) {
    return CheckedParams.set(this, inputCols(), value.clone());
  }

  public TableEncoder setOutputCol(String value) {
    return CheckedParams.set(this, outputCol(), value);
  }

  public TableEncoder setLabelCol(String value) {
    return CheckedParams.set(this, labelCol(), value);
  }

  public TableEncoder setWeightCol(String value) {
    return CheckedParams.set(this, weightCol(), value);
  }

  public TableEncoder setCategoricalCols(String... value) {
    return CheckedParams.set(this, categoricalCols(), value.clone());
  }

  public TableEncoder setNumericCols(String... value) {
    return CheckedParams.set(this, numericCols(), value.clone());
  }

  public TableEncoder setScaling(String value) {
    return CheckedParams.set(this, scaling(), value);
  }

  public TableEncoder setDropSerialNumbers(boolean value) {
    return CheckedParams.set(this, dropSerialNumbers(), value);
  }

  public TableEncoder setMissingValues(String... value) {
    return CheckedParams.set(this, missingValues(), value.clone());
  }

  public TableEncoder setNotMissingValues(String... value) {
    return CheckedParams.set(this, notMissingValues(), value.clone());
  }

  public TableEncoder setDecimalMark(String value) {
    return CheckedParams.set(this, decimalMark(), value);
  }

  public TableEncoder setDateOrder(String value) {
    return CheckedParams.set(this, dateOrder(), value);
  }

  public TableEncoder setHandleInvalid(String value) {
    return CheckedParams.set(this, handleInvalid(), value);
  }

  public TableEncoder setAggregationDepth(int value) {
    return CheckedParams.set(this, aggregationDepth(), value);
  }

  static Spelling spelling(TableEncoderParams stage) {
    return new Spelling(
        List.of(stage.getMissingValues()),
        List.of(stage.getNotMissingValues()),
        stage.getDecimalMark().equals("auto")
            ? null
            : (Boolean) stage.getDecimalMark().equals("comma"),
        stage.getDateOrder().equals("auto")
            ? null
            : (Boolean) stage.getDateOrder().equals("dayFirst"));
  }

  @Override
  public TableEncoderModel fit(Dataset<?> data) {
    transformSchema(data.schema());
    NamedArrays arrays = InvalidRowException.unwrapping(() -> learn(data));
    TableEncoderModel model =
        copyValues(new TableEncoderModel(uid, new FittedState(arrays)), ParamMap.empty())
            .setParent(this);
    if (model.coder().inputs().isEmpty()) {
      LOG.warn("No column varies in a way that can be learned from, so the output is a constant.");
    }
    model.coder().columns().stream()
        .filter(column -> column.reading().reason().equals(Recogniser.ORDER_IN_DOUBT))
        .forEach(
            column ->
                LOG.warn(
                    "In column {} both orders of day and month fit, so the {} is taken to come first. Param dateOrder overrides.",
                    Texts.quote(column.name()),
                    Boolean.TRUE.equals(column.reading().spelling().dayFirst()) ? "day" : "month"));
    return model;
  }

  private NamedArrays learn(Dataset<?> data) {
    List<TableTrainer.Offer> offers = offers(data.schema());
    JavaRDD<TableRow> rows =
        TableRows.of(
            data,
            offers,
            CheckedParams.column(this, labelCol()),
            CheckedParams.column(this, weightCol()));
    Merging merging = new Merging(getAggregationDepth());
    HashSample<TableRow> sample =
        merging.sample(rows, TableRow.newSample(), (part, row) -> row.addTo(part));
    if (sample.items().isEmpty()) {
      throw new IllegalArgumentException(
          "The data set is empty. Check the input and any filter before this stage.");
    }
    ZoneId zone =
        ZoneId.of(data.sparkSession().conf().get("spark.sql.session.timeZone"), ZoneId.SHORT_IDS);
    TableTrainer trainer =
        new TableTrainer(
            offers,
            sample,
            spelling(this),
            zone,
            getDropSerialNumbers(),
            !getHandleInvalid().equals("error"));
    return trainer.fit(
        trainer.sampleIsEnough()
            ? trainer.ofSample()
            : TableRows.tallies(rows, trainer.plan(), merging));
  }

  private List<TableTrainer.Offer> offers(StructType schema) {
    String label = isDefined(labelCol()) ? getLabelCol() : "label";
    Predicate<String> isInput =
        name ->
            !name.equalsIgnoreCase(label)
                && !name.equalsIgnoreCase(CheckedParams.column(this, weightCol()));
    List<String> names =
        isDefined(inputCols())
            ? List.of(getInputCols())
            : Stream.of(schema.fieldNames()).filter(isInput).toList();
    if (names.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no column to encode. Set inputCols to some of "
              + List.of(schema.fieldNames())
              + ".");
    }
    if (isDefined(labelCol()) && names.contains(label)) {
      throw new IllegalArgumentException(
          "Column '"
              + label
              + "' is both the label and in inputCols, which would give the label away. Remove it from inputCols.");
    }
    Map<String, TableTrainer.Hint> hints = new HashMap<>();
    for (StringArrayParam param : List.of(categoricalCols(), numericCols())) {
      for (String name : getOrDefault(param)) {
        TableTrainer.Hint hint =
            param.equals(numericCols()) ? TableTrainer.Hint.NUMBER : TableTrainer.Hint.CATEGORY;
        if (!names.contains(name)
            || Objects.requireNonNullElse(hints.put(name, hint), hint) != hint) {
          throw new IllegalArgumentException(
              "Column '%s' in %s must be one of the inputs %s, and not both categorical and numeric."
                  .formatted(name, param.name(), names));
        }
      }
    }
    return names.stream()
        .distinct()
        .map(
            name -> {
              DataType type = Columns.field(schema, "inputCols", name).dataType();
              if (TableRows.isNested(type) && isDefined(inputCols())) {
                throw new IllegalArgumentException(
                    "Column '%s' has type %s, but inputCols takes numbers, text, booleans, dates and vectors. Select its parts instead."
                        .formatted(name, type.simpleString()));
              }
              return new TableTrainer.Offer(
                  name,
                  TableRows.isNested(type)
                      ? TableTrainer.Hint.NESTED
                      : hints.getOrDefault(name, TableTrainer.Hint.NONE));
            })
        .toList();
  }

  @Override
  public StructType transformSchema(StructType schema) {
    offers(schema);
    if (!CheckedParams.column(this, labelCol()).isEmpty()) {
      Columns.requireScalars(schema, "labelCol", getLabelCol());
    }
    if (!CheckedParams.column(this, weightCol()).isEmpty()) {
      Columns.requireNumbers(schema, "weightCol", getWeightCol());
    }
    return Columns.append(schema, "outputCol", Columns.vectors(getOutputCol(), 0));
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public TableEncoder copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, null);
  }

  public static MLReader<TableEncoder> read() {
    return StageReader.ofEstimator(TableEncoder.class, TableEncoder::new);
  }

  public static TableEncoder load(String path) {
    return read().load(path);
  }
}
