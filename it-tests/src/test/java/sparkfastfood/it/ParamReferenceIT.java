package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.junit.jupiter.api.Test;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FastfoodPipeline;
import sparkfastfood.ml.FastfoodRegressor;
import sparkfastfood.ml.MetricLearner;
import sparkfastfood.ml.TableClassifier;
import sparkfastfood.ml.TableEncoder;
import sparkfastfood.ml.TableRegressor;

/**
 * Keeps docs/params.md in step with the code. With -Dfastfood.writeDocs=true it rewrites the
 * tables.
 */
class ParamReferenceIT {
  private static final String START = "## Fastfood\n";

  private static String table(String heading, Params stage, Predicate<String> wanted) {
    StringBuilder table =
        new StringBuilder("## " + heading + "\n\n| Param | default | meaning |\n|---|---|---|\n");
    for (Param<?> param : stage.params()) {
      if (wanted.test(param.name())) {
        String value =
            stage.hasDefault(param)
                ? "`" + shown(stage.getDefault(param).get()).replace(stage.uid(), "<uid>") + "`"
                : "unset";
        // MLlib words its own Params differently in each release.
        boolean mllibs =
            stage instanceof org.apache.spark.ml.Predictor
                && param
                    .name()
                    .matches("(features|label|prediction|rawPrediction|probability)Col|thresholds");
        table.append(
            "| `%s` | %s | %s |\n"
                .formatted(
                    param.name(),
                    value,
                    mllibs ? "As in MLlib." : param.doc().replace("|", "\\|")));
      }
    }
    return table.append('\n').toString();
  }

  private static boolean describesAlike(Params one, Params other, String name) {
    Function<Params, String> entry = stage -> table("", stage, name::equals);
    return entry.apply(one).equals(entry.apply(other));
  }

  private static String shown(Object value) {
    return value instanceof String[] list ? Arrays.toString(list) : value.toString();
  }

  @Test
  void theReferenceListsEveryParam() throws IOException {
    Fastfood fastfood = new Fastfood();
    FastfoodRegressor regressor = new FastfoodRegressor();
    FastfoodClassifier classifier = new FastfoodClassifier();
    TableRegressor amounts = new TableRegressor();
    TableClassifier classes = new TableClassifier();
    String tables =
        table("Fastfood", fastfood, name -> true)
            + table(
                "FastfoodPipeline",
                new FastfoodPipeline(),
                name -> name.equals("inputCol") || !fastfood.hasParam(name))
            + table(
                "Both learners",
                regressor,
                name ->
                    name.equals("precision")
                        || (classifier.hasParam(name) && !fastfood.hasParam(name)))
            + table("FastfoodRegressor", regressor, name -> !classifier.hasParam(name))
            + table("FastfoodClassifier", classifier, name -> !regressor.hasParam(name))
            + table(
                "Both table estimators",
                amounts,
                name ->
                    classes.hasParam(name)
                        && !describesAlike(amounts, regressor, name)
                        && !describesAlike(amounts, new TableEncoder(), name))
            + table("TableRegressor", amounts, name -> !classes.hasParam(name))
            + table("TableClassifier", classes, name -> !amounts.hasParam(name))
            + table("TableEncoder", new TableEncoder(), name -> true)
            + table("MetricLearner", new MetricLearner(), name -> true);
    Path page = Path.of("../docs/params.md");
    String text = Files.readString(page);
    String expected = text.substring(0, text.indexOf(START)) + tables.stripTrailing() + "\n";
    if (Boolean.getBoolean("fastfood.writeDocs")) {
      Files.writeString(page, expected);
    }
    assertEquals(expected, Files.readString(page));
  }
}
