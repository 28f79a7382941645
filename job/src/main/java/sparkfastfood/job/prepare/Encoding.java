package sparkfastfood.job.prepare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.ElementwiseProduct;
import org.apache.spark.ml.feature.OneHotEncoder;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import sparkfastfood.job.read.BadInputException;

/**
 * Builds the MLlib stages that turn raw columns into one vector. Every number gets a range of 1,
 * which leaves rare 0/1 columns as they are, where dividing by the deviation would blow them up.
 */
public final class Encoding {
  /** The start of every column name that the job adds for itself. */
  public static final String PREFIX = "fastfood_";

  /** The column that the stages end with. */
  public static final String OUTPUT = PREFIX + "inputs";

  private final List<InputSpec> inputs = new ArrayList<>();
  private final List<String> expressions = new ArrayList<>();
  private final List<String> assembled = new ArrayList<>();
  private final Map<String, String[]> categories = new LinkedHashMap<>();
  private final List<double[]> scales = new ArrayList<>();
  private double nonzerosPerRow;

  void addNumber(String name, ColumnProfile profile) {
    double mean = profile.sum / profile.numbers;
    if (!Double.isFinite(mean) || !Double.isFinite(profile.max - profile.min)) {
      throw new BadInputException(
          "Column %s holds numbers too large to add up. Scale them, or --exclude it.",
          BadInputException.quote(name));
    }
    String filled =
        "coalesce(nanvl(try_cast(%s AS DOUBLE), NULL), %sD) - (%sD)"
            .formatted(reference(name), mean, profile.min);
    assembled.add(
        add(
            new InputSpec(name, InputSpec.Kind.NUMBER, 1),
            filled,
            new double[] {1 / (profile.max - profile.min)},
            1));
  }

  /** A missing or unseen category is all zeros, equally far from every other. */
  void addCategory(String name, ColumnProfile profile) {
    double[] ones = new double[profile.counts.size()];
    Arrays.fill(ones, 1);
    String text =
        add(
            new InputSpec(name, InputSpec.Kind.CATEGORY, 1),
            "trim(CAST(%s AS STRING))".formatted(reference(name)),
            ones,
            1);
    categories.put(text, profile.counts.keySet().toArray(String[]::new));
    assembled.add(text + "_onehot");
  }

  void addVector(String name, VectorProfile profile) {
    assembled.add(
        add(
            new InputSpec(name, InputSpec.Kind.VECTOR, profile.width()),
            reference(name),
            profile.scales(),
            profile.nonzerosPerRow()));
  }

  private String add(InputSpec input, String expression, double[] inputScales, double nonzeros) {
    if (input.name().toLowerCase(Locale.ROOT).startsWith(PREFIX)) {
      throw new BadInputException(
          "Column %s starts with %s, which the job keeps for its own. Rename it, or --exclude it.",
          BadInputException.quote(input.name()), PREFIX);
    }
    String alias = PREFIX + inputs.size();
    inputs.add(input);
    expressions.add(expression + " AS " + alias);
    scales.add(inputScales);
    nonzerosPerRow += nonzeros;
    return alias;
  }

  /**
   * A column's name in SQL. Backticks alone are not enough: Spark replaces ${...} and __THIS__ even
   * inside them, so every character but letters and digits is written as its code.
   */
  private static String reference(String name) {
    String quoted = name.replace("`", "``");
    return quoted
        .chars()
        .mapToObj(
            c ->
                c < 128 && Character.isLetterOrDigit(c)
                    ? Character.toString(c)
                    : "\\u%04X".formatted(c))
        .collect(Collectors.joining("", "IDENTIFIER('`", "`')"));
  }

  List<InputSpec> inputs() {
    return inputs;
  }

  public int width() {
    return scales.stream().mapToInt(part -> part.length).sum();
  }

  public double nonzerosPerRow() {
    return nonzerosPerRow;
  }

  /** The stages, which need no further pass over the rows. */
  public PipelineModel fit(Dataset<Row> cleaned) {
    List<PipelineStage> stages = new ArrayList<>();
    stages.add(
        new SQLTransformer()
            .setStatement("SELECT *, " + String.join(", ", expressions) + " FROM __THIS__"));
    if (!categories.isEmpty()) {
      stages.add(
          new StringIndexerModel(categories.values().toArray(String[][]::new))
              .setInputCols(categoryColumns(""))
              .setOutputCols(categoryColumns("_index"))
              .setHandleInvalid("keep"));
      stages.add(
          new OneHotEncoder()
              .setInputCols(categoryColumns("_index"))
              .setOutputCols(categoryColumns("_onehot")));
    }
    stages.add(
        new VectorAssembler()
            .setInputCols(assembled.toArray(String[]::new))
            .setOutputCol(PREFIX + "assembled"));
    stages.add(
        new ElementwiseProduct()
            .setScalingVec(Vectors.dense(scales.stream().flatMapToDouble(Arrays::stream).toArray()))
            .setInputCol(PREFIX + "assembled")
            .setOutputCol(OUTPUT));
    return new Pipeline().setStages(stages.toArray(PipelineStage[]::new)).fit(cleaned);
  }

  private String[] categoryColumns(String suffix) {
    return categories.keySet().stream().map(name -> name + suffix).toArray(String[]::new);
  }
}
