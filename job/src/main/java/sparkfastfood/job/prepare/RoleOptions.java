package sparkfastfood.job.prepare;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.TableClassificationModel;

/** The flags that give columns their roles, and say which rows are held out. */
public final class RoleOptions {
  private static final double TEST_SHARE = 0.2;

  @Option(
      names = "--label",
      paramLabel = "COL",
      description =
          "The column to predict, by name or position. Default: 'label', or else the last.")
  public @Nullable String label;

  @Option(
      names = "--task",
      paramLabel = "T",
      description = "regression or classification. Default: from the label.")
  LabelSpec.@Nullable LabelTask task;

  @Option(
      names = "--test-share",
      paramLabel = "X",
      description = "Without --test, the share of rows to hold out. Default: 0.2.")
  @Nullable Double testShare;

  @Option(
      names = "--split-by",
      paramLabel = "COL",
      description =
          "Trains and scores for later rows, by this date or number, and not for a random share.")
  @Nullable String splitBy;

  @Option(
      names = "--group-by",
      paramLabel = "COL",
      description = "Trains and scores for new values of this key, such as new customers.")
  @Nullable String groupBy;

  @Option(
      names = "--weight",
      paramLabel = "COL",
      description = "The column of row weights, for training and scoring.")
  @Nullable String weight;

  @Option(
      names = "--exposure",
      paramLabel = "COL",
      description = "A time or size that the label is in proportion to.")
  public @Nullable String exposure;

  @Option(
      names = "--exact-labels",
      description = "Keeps labels that differ only in letter case apart.")
  public boolean exactLabels;

  /** Takes every role but the weight from a saved model. */
  public void follow(FittedTable<?> model) {
    label = model.getLabelCol();
    task = LabelSpec.LabelTask.of(model.summary().classes());
    splitBy = column(model, "timeCol");
    groupBy = column(model, "groupCol");
    exposure = column(model, "exposureCol");
    exactLabels =
        model instanceof TableClassificationModel classifier && classifier.getExactLabels();
  }

  private static @Nullable String column(FittedTable<?> model, String param) {
    return model.hasParam(param) && model.isSet(model.getParam(param))
        ? (String) model.getOrDefault(model.getParam(param))
        : null;
  }

  /** The columns that the flags name. */
  public List<String> names() {
    return Stream.of(label, weight, splitBy, groupBy, exposure).filter(Objects::nonNull).toList();
  }

  public double heldOutShare(boolean hasTestFile) {
    if (testShare != null && (hasTestFile || !(testShare >= 0 && testShare < 1))) {
      throw new BadInputException(
          "--test-share is %s. Give a share from 0 up to 1, and only without --test.", testShare);
    }
    return hasTestFile ? 0 : Objects.requireNonNullElse(testShare, TEST_SHARE);
  }
}
