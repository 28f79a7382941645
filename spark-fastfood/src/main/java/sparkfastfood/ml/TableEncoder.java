package sparkfastfood.ml;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.ml.rows.TableRows;
import sparkfastfood.ml.rows.TreeAggregator;
import sparkfastfood.ml.store.FittedState;
import sparkfastfood.ml.store.StageReader;
import sparkfastfood.ml.store.StageWriter;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.table.ColumnSpec;
import sparkfastfood.table.ColumnType;
import sparkfastfood.table.EncoderTrainer;
import sparkfastfood.table.FeatureEncoder;
import sparkfastfood.table.InvalidRowException;
import sparkfastfood.table.Note;
import sparkfastfood.table.RowParser;
import sparkfastfood.table.SchemaInference;
import sparkfastfood.table.TablePlan;
import sparkfastfood.table.TableRow;
import sparkfastfood.table.Tallies;
import sparkfastfood.table.text.Spelling;

/**
 * Turns raw columns into one vector, with no preparation: numbers, dates, categories and vectors,
 * typed or as text. A number x becomes z = (x - median) / IQR, softly clipped to z / √(1 + (z/3)²),
 * and a piecewise-linear encoding between its quantiles, so that no wild value or long tail
 * flattens it.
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

  @Override
  public TableEncoderModel fit(Dataset<?> data) {
    return FitWatch.run(this, data, () -> train(data));
  }

  private TableEncoderModel train(Dataset<?> data) {
    transformSchema(data.schema());
    FeatureEncoder encoder = InvalidRowException.unwrapping(() -> learn(data));
    if (encoder.columnTypes().stream()
        .allMatch(columnType -> columnType.kind() == ColumnType.Kind.UNUSED)) {
      LOG.warn("No column varies in a way that can be learned from, so the output is a constant.");
    }
    ColumnSpecs.doubts(encoder).stream()
        .filter(Note::warning)
        .forEach(note -> LOG.warn("{}", TableNote.of(note)));
    return copyValues(new TableEncoderModel(uid, new FittedState(encoder)), ParamMap.empty())
        .setParent(this);
  }

  private FeatureEncoder learn(Dataset<?> data) {
    List<ColumnSpec> specs = columnSpecs(data.schema());
    JavaRDD<TableRow> rows =
        TableRows.of(
            data,
            ColumnSpecs.selected(specs),
            new TableRows.Roles(
                CheckedParams.column(this, labelCol()),
                CheckedParams.column(this, weightCol()),
                "",
                ""));
    TreeAggregator aggregator = new TreeAggregator(getAggregationDepth());
    HashSample<TableRow> sample =
        aggregator.sample(rows, TableRow.newSample(), (part, row) -> row.addTo(part));
    List<HashSample.Held<TableRow>> held = sample.items();
    if (held.isEmpty()) {
      throw new IllegalArgumentException(
          "The data set is empty. Check the input and any filter before this stage.");
    }
    Spelling spelling = ColumnSpecs.spelling(this);
    List<ColumnType> columnTypes =
        new SchemaInference(
                spelling,
                TableRows.zone(data),
                getDropSerialNumbers()
                    ? SchemaInference.Counters.DROP
                    : SchemaInference.Counters.KEEP,
                false)
            .read(specs, held, held.size() / sample.distinct());
    RowParser parser = new RowParser(columnTypes);
    List<HashSample.Held<TableRow>> good =
        held.stream().filter(row -> parser.accepts(row.item().fields())).toList();
    EncoderTrainer trainer =
        new EncoderTrainer(
            specs,
            columnTypes,
            good.stream().map(row -> parser.parse(row.item().fields())).toList(),
            good.stream().mapToDouble(HashSample.Held::weight).toArray());
    TablePlan plan = trainer.planTargetEncoding(held, spelling);
    boolean lenient = !getHandleInvalid().equals("error");
    // With every row at hand, and few copies of them, counting here is quicker than a job.
    boolean enough =
        sample.isComplete()
            && held.stream().mapToDouble(HashSample.Held::weight).sum()
                <= 4.0 * TableRow.SAMPLE_ROWS;
    return new FeatureEncoder(
        trainer.fit(
            plan,
            enough
                ? Tallies.of(
                    plan.tally(
                        held.stream()
                            .flatMap(
                                row -> Collections.nCopies((int) row.weight(), row.item()).stream())
                            .toList()
                            .iterator(),
                        lenient))
                : TableRows.merged(
                    rows.mapPartitions(part -> plan.tally(part, lenient)), aggregator)),
        false);
  }

  private List<ColumnSpec> columnSpecs(StructType schema) {
    List<String> names =
        ColumnSpecs.names(
            this,
            schema,
            isDefined(labelCol()) ? getLabelCol() : "label",
            List.of(CheckedParams.column(this, weightCol())));
    if (isDefined(inputCols())) {
      ColumnSpecs.refuseLabel(schema, names, CheckedParams.column(this, labelCol()));
    }
    return ColumnSpecs.of(
        this,
        schema,
        names,
        Map.of(ColumnSpec.Hint.CATEGORY, categoricalCols(), ColumnSpec.Hint.NUMBER, numericCols()),
        false);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    columnSpecs(schema);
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
