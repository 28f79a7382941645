package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import sparkfastfood.ml.LabelSurvey;
import sparkfastfood.table.text.DurationText;

/**
 * The column to predict.
 *
 * @param classes each class as it was typed; empty for regression
 * @param type the column's, as Spark writes it in JSON; null before format version 3
 * @param duration a typical value, if the label is a length of time as text
 */
public record LabelSpec(
    String name, List<String> classes, @Nullable String type, @Nullable String duration)
    implements Serializable {
  /** What is predicted. */
  public enum LabelTask {
    REGRESSION,
    CLASSIFICATION;

    static LabelTask of(List<String> classes) {
      return classes.isEmpty() ? REGRESSION : CLASSIFICATION;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static LabelSpec of(StructField column, LabelSurvey survey) {
    return new LabelSpec(
        column.name(),
        survey.classes(),
        column.dataType().json(),
        column.dataType() instanceof StringType ? survey.duration().orElse(null) : null);
  }

  public LabelTask task() {
    return LabelTask.of(classes);
  }

  /**
   * A pipeline's output as the label is written: a class in its type, and a length of time in its
   * spelling.
   */
  public Column spelled(Column output) {
    String example = duration;
    if (example != null) {
      UDF1<@Nullable Double, @Nullable String> format =
          seconds -> seconds == null ? null : DurationText.format(seconds, example);
      return functions.udf(format, DataTypes.StringType).apply(output);
    }
    return classes.isEmpty() || type == null ? output : output.cast(DataType.fromJson(type));
  }
}
