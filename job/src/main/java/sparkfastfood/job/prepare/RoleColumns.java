package sparkfastfood.job.prepare;

import java.io.Serializable;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.Table;
import sparkfastfood.ml.LabelSurvey;
import sparkfastfood.ml.SparkValues;
import sparkfastfood.ml.TableClassifier;

/** Where a table has the columns with a role; -1 for one that it lacks. */
public record RoleColumns(int label, int weight, int time, int group, int exposure)
    implements Serializable {
  public static RoleColumns ofLabel(int label, int weight) {
    return new RoleColumns(label, weight, -1, -1, -1);
  }

  public static RoleColumns of(Table table, RoleOptions options, Notes notes) {
    int label =
        options.label != null ? table.require("--label", options.label) : table.find("label");
    if (label < 0) {
      label = table.schema().size() - 1;
      notes.add(
          "Took the last column, %s, for the label; --label overrides."
              .formatted(BadInputException.quote(table.names().get(label))));
    }
    DataType type = table.schema().fields()[label].dataType();
    if (Inputs.isCollection(type) || type instanceof StructType || !SparkValues.isReadable(type)) {
      throw new BadInputException(
          "The label %s holds %s, not numbers or text. Give another --label.",
          BadInputException.quote(table.names().get(label)), type.simpleString());
    }
    return new RoleColumns(
        label,
        other(table, "--weight", options.weight, label),
        options.splitBy == null ? -1 : table.require("--split-by", options.splitBy),
        other(table, "--group-by", options.groupBy, label),
        other(table, "--exposure", options.exposure, label));
  }

  private static int other(Table table, String flag, @Nullable String name, int label) {
    int index = name == null ? -1 : table.require(flag, name);
    if (index == label) {
      throw new BadInputException(
          "%s names the label. Give it another column, or give --label.", flag);
    }
    return index;
  }

  /** Decides the task and the classes, and says why. Takes one pass. */
  public LabelSurvey surveyLabel(
      Table table, RowCache rows, RoleOptions options, boolean regresses, Notes notes) {
    String name = table.names().get(label);
    boolean forced = regresses || exposure >= 0;
    if (forced && options.task == LabelSpec.LabelTask.CLASSIFICATION) {
      throw new BadInputException(
          "--family and --exposure are only for regression. Drop them, or --task.");
    }
    Boolean classes =
        (options.task != null || forced)
            ? (Boolean) (options.task == LabelSpec.LabelTask.CLASSIFICATION)
            : null;
    LabelSurvey survey =
        LabelSurvey.of(
            rows.fields(label),
            Inputs.respell(new TableClassifier(), table)
                .setLabelCol(name)
                .setExactLabels(options.exactLabels),
            classes);
    if (classes == null) {
      notes.add(
          "Inferred %s, since the label %s holds %s; --task overrides."
              .formatted(
                  LabelSpec.LabelTask.of(survey.classes()),
                  BadInputException.quote(name),
                  survey.evidence()));
    }
    if (classes == null && survey.resemblesCounts()) {
      notes.add("The label behaves like a count. To predict its mean, pass --family poisson.");
    }
    if (classes == null && survey.resemblesClasses()) {
      notes.add(
          "The label could also be numbered classes. To predict those, pass --task classification.");
    }
    survey.notes().forEach(notes::add);
    return survey;
  }
}
