package sparkfastfood.ml;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import org.apache.spark.ml.Predictor;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * A Param whose value is one of MLlib's linear learners. It is saved as JSON, like any other Param:
 * the learner's class, its uid, and the Params that were set on it.
 */
final class LearnerParam extends Param<Predictor<?, ?, ?>> {
  private static final long serialVersionUID = 1L;
  private static final ObjectMapper JSON = new ObjectMapper();

  LearnerParam(Params owner) {
    super(
        owner,
        "learner",
        "MLlib's LinearRegression, LinearSVC or LogisticRegression. It names the label, weight and prediction columns, and keeps every Param that is set on it.");
  }

  @Override
  public String jsonEncode(Predictor<?, ?, ?> learner) {
    ObjectNode saved =
        JSON.createObjectNode()
            .put("class", LinearLearner.of(learner).className())
            .put("uid", learner.uid());
    ObjectNode values = saved.putObject("paramMap");
    for (Param<?> declared : learner.params()) {
      Param<Object> param = learner.getParam(declared.name());
      if (learner.isSet(param)) {
        values.set(param.name(), parse(param.jsonEncode(learner.getOrDefault(param))));
      }
    }
    return saved.toString();
  }

  @Override
  public Predictor<?, ?, ?> jsonDecode(String json) {
    JsonNode saved = parse(json);
    Predictor<?, ?, ?> learner =
        LinearLearner.create(saved.path("class").asText(), saved.path("uid").asText());
    JsonNode values = saved.path("paramMap");
    values
        .fieldNames()
        .forEachRemaining(
            name -> {
              Param<Object> param = learner.getParam(name);
              learner.set(param, param.jsonDecode(values.get(name).toString()));
            });
    return learner;
  }

  private static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }
}
