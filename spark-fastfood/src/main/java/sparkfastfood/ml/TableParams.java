package sparkfastfood.ml;

import java.util.List;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;
import sparkfastfood.learn.Effort;
import sparkfastfood.learn.TableSettings;
import sparkfastfood.ml.param.CheckedParams;

/** The Params that {@link TableRegressor}, {@link TableClassifier} and their models share. */
public interface TableParams extends ReadingParams, SolverParams {
  default Param<String> labelCol() {
    return CheckedParams.byDefault(
        "label",
        CheckedParams.text(
            this,
            "labelCol",
            "The column to predict, typed or as text. Rows without one are skipped and counted."));
  }

  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  default Param<String> predictionCol() {
    return CheckedParams.byDefault(
        "prediction",
        CheckedParams.text(
            this,
            "predictionCol",
            "The prediction: a double for a numeric label, and otherwise the class in the type of the label."));
  }

  default String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  default Param<String> contributionsCol() {
    return CheckedParams.text(
        this,
        "contributionsCol",
        "A map from each input column to its part in the prediction, on the scale of the link. Unset, there is none.");
  }

  default String getContributionsCol() {
    return getOrDefault(contributionsCol());
  }

  default StringArrayParam excludeCols() {
    return CheckedParams.byDefault(
        new String[0],
        CheckedParams.texts(this, "excludeCols", "Columns to leave out of the inputs."));
  }

  default String[] getExcludeCols() {
    return getOrDefault(excludeCols());
  }

  default Param<String> timeCol() {
    return CheckedParams.text(
        this,
        "timeCol",
        "The date or number that orders the rows, and is always an input. Every choice is then validated on later rows. Unset, a date is looked for.");
  }

  default String getTimeCol() {
    return getOrDefault(timeCol());
  }

  default Param<String> groupCol() {
    return CheckedParams.text(
        this,
        "groupCol",
        "A key such as a customer, which is no input unless inputCols names it. Every choice is then validated on whole groups.");
  }

  default String getGroupCol() {
    return getOrDefault(groupCol());
  }

  default Param<String> validationIndicatorCol() {
    return CheckedParams.text(
        this,
        "validationIndicatorCol",
        "A boolean column whose true rows validate every choice. The final model is trained on them too.");
  }

  default String getValidationIndicatorCol() {
    return getOrDefault(validationIndicatorCol());
  }

  default StringArrayParam textCols() {
    return CheckedParams.byDefault(
        new String[0],
        CheckedParams.texts(
            this, "textCols", "Columns to read as words, whatever they look like."));
  }

  default String[] getTextCols() {
    return getOrDefault(textCols());
  }

  default StringArrayParam listCols() {
    return CheckedParams.byDefault(
        new String[0],
        CheckedParams.texts(
            this, "listCols", "Columns to read as lists of items, whatever they look like."));
  }

  default String[] getListCols() {
    return getOrDefault(listCols());
  }

  default Param<String> effort() {
    return CheckedParams.byDefault(
        "normal",
        CheckedParams.choice(
            this,
            "effort",
            "How much time the fit may spend. It sets numComponents, cellSize and numPartitionings where those are unset.",
            Effort.NAMES));
  }

  default String getEffort() {
    return getOrDefault(effort());
  }

  default Param<String> structure() {
    return CheckedParams.byDefault(
        TableSettings.Structure.FULL,
        CheckedParams.choice(
            this,
            "structure",
            "Which parts the model may have: all, the additive part alone, or just a line for each number and a weight for each category.",
            List.of(TableSettings.Structure.values())));
  }

  default String getStructure() {
    return getOrDefault(structure());
  }
}
