package sparkfastfood.ml.store;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.Consumer;
import org.apache.spark.ml.util.Identifiable;

/**
 * Writes a model's {@code toString}, which ends in JSON: Spark Connect lets a client call little
 * else, so this is how one learns what a fit chose.
 */
public final class Facts {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Facts() {}

  public static String of(Identifiable model, FittedState state, Consumer<ObjectNode> write) {
    ObjectNode facts = JSON.createObjectNode();
    if (!state.isEmpty()) {
      write.accept(facts);
    }
    return model.getClass().getSimpleName() + ": uid=" + model.uid() + ", fit=" + facts;
  }
}
