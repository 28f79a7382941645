package sparkfastfood.ml;

import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import sparkfastfood.ml.param.CheckedParams;
import sparkfastfood.table.Label;

/** The Params with which a classifier lists each row's likeliest classes. */
public interface TopKParams extends StageParams {
  default IntParam topK() {
    return CheckedParams.byDefault(
        5,
        CheckedParams.integer(
            this, "topK", "The most classes that topKCol lists.", 1, Label.MAX_CLASSES));
  }

  default int getTopK() {
    return (int) getOrDefault(topK());
  }

  default Param<String> topKCol() {
    return CheckedParams.text(
        this,
        "topKCol",
        "An array of the likeliest classes, as structs of label and probability, the likeliest first. Unset, there is none.");
  }

  default String getTopKCol() {
    return getOrDefault(topKCol());
  }
}
