package sparkfastfood.ml;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.AccumulatorV2;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.learn.ScaleWarnings;
import sparkfastfood.ml.rows.Columns;
import sparkfastfood.numeric.InputRow;

/**
 * Warns of a bad σ or uneven columns for a map that was drawn without looking at any row.
 *
 * <p>It checks the first rows of the first partition while they are being transformed, so it needs
 * no job of its own. As an accumulator, it carries the warnings back to the driver's log.
 */
final class ScaleWatch extends AccumulatorV2<String, List<String>> {
  private static final long serialVersionUID = 1L;

  /** The key of the metadata that a MetricModel puts on its output. */
  private static final String METRIC_OUTPUT = "fastfood_firstFine";

  private final boolean learnedScales;
  private final ArrayList<String> warnings = new ArrayList<>();
  private transient @Nullable List<InputRow> rows;
  private transient volatile boolean done;

  ScaleWatch(boolean learnedScales) {
    this.learnedScales = learnedScales;
  }

  static boolean hasLearnedScales(StructType schema, String inputCol) {
    return Columns.field(schema, "inputCol", inputCol).metadata().contains(METRIC_OUTPUT);
  }

  /** Call this with each row. */
  void see(MapSettings settings, int @Nullable [] indices, double[] values) {
    if (!done) {
      keep(settings, indices, values);
    }
  }

  private synchronized void keep(MapSettings settings, int @Nullable [] indices, double[] values) {
    if (TaskContext.getPartitionId() > 0) {
      done = true;
      return;
    }
    rows = Objects.requireNonNullElseGet(rows, ArrayList::new);
    rows.add(new InputRow(settings.inputWidth(), indices, values).compact());
    if (rows.size() == ScaleWarnings.ROWS) {
      ScaleWarnings.of(settings, rows, learnedScales).forEach(this::add);
      rows = null;
      done = true;
    }
  }

  @Override
  public synchronized void add(String warning) {
    if (!warnings.contains(warning)) {
      warnings.add(warning);
      if (TaskContext.get() == null) {
        LoggerFactory.getLogger(Fastfood.class).warn(warning);
      }
    }
  }

  @Override
  public void merge(AccumulatorV2<String, List<String>> other) {
    other.value().forEach(this::add);
  }

  @Override
  public synchronized List<String> value() {
    return List.copyOf(warnings);
  }

  @Override
  public boolean isZero() {
    return value().isEmpty();
  }

  @Override
  public ScaleWatch copy() {
    ScaleWatch copy = new ScaleWatch(learnedScales);
    copy.warnings.addAll(value());
    return copy;
  }

  @Override
  public synchronized void reset() {
    warnings.clear();
  }
}
