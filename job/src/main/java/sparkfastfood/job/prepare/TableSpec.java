package sparkfastfood.job.prepare;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.IndexRange;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Table;

/**
 * What a model expects of a table. It is saved beside the pipeline, for the job to read files by.
 *
 * @param columns all the training file's columns, in order, to name those of a file with no header
 * @param preparation null in format version 1, whose pipelines start with MLlib's stages
 */
public record TableSpec(
    List<String> columns,
    List<InputSpec> inputs,
    @Nullable LabelSpec label,
    @Nullable IndexRange indices,
    @Nullable Preparation preparation,
    int formatVersion)
    implements Serializable {
  private static final String FILE = "fastfood-table.json";
  private static final String VERSION_FIELD = "formatVersion";
  static final int VERSION = 3;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A model goes on reading its inputs as it was trained on them. */
  public ReadOptions readOptions(ReadOptions options) {
    return formatVersion < 3 ? options.asReleased() : options;
  }

  public List<String> inputNames() {
    return inputs.stream().map(InputSpec::name).toList();
  }

  /** The pipeline's output: "prediction", unless an input has that name. */
  public String predictionColumn() {
    return unusedName("prediction", inputNames());
  }

  /** Of stages that were fitted on the table. */
  public PipelineModel pipeline(List<? extends PipelineStage> fitted, Table table) {
    StructType schema =
        DataTypes.createStructType(inputNames().stream().map(table.schema()::apply).toList());
    return new Pipeline()
        .setStages(fitted.toArray(PipelineStage[]::new))
        .fit(SparkSession.active().createDataFrame(List.<Row>of(), schema));
  }

  public static String unusedName(String wanted, List<String> taken) {
    String name = wanted;
    for (int copy = 2; taken.stream().anyMatch(name::equalsIgnoreCase); copy++) {
      name = wanted + "_" + copy;
    }
    return name;
  }

  /** Where a column is in a table: by name, or without a header by its place in training. */
  public int locate(Table table, String column) {
    return locate(table, columns, label == null ? null : label.name(), column);
  }

  /** The same, before there is a model. */
  public static int locate(
      Table table, List<String> columns, @Nullable String label, String column) {
    List<String> order = new ArrayList<>(columns);
    if (label != null && table.schema().size() == columns.size() - 1) {
      order.remove(label);
    }
    if (!table.dialect().named() && table.schema().size() != order.size()) {
      throw new BadInputException(
          "%s has no header and %d columns, where the training file had %d. Add a header, or pass --header.",
          table.name(), table.schema().size(), columns.size());
    }
    int index = table.dialect().named() ? table.find(column) : order.indexOf(column);
    if (index < 0) {
      throw new BadInputException(
          "%s has no column %s, which the model needs. Add it; the columns found are %s.",
          table.name(), BadInputException.quote(column), table.someNames());
    }
    return index;
  }

  public void save(Path folder, Configuration hadoop) throws IOException {

    try (OutputStream out = folder.getFileSystem(hadoop).create(new Path(folder, FILE))) {
      JSON.writerWithDefaultPrettyPrinter().writeValue(out, this);
    }
  }

  public static TableSpec load(Path folder, Configuration hadoop) throws IOException {
    Path file = new Path(folder, FILE);
    if (!file.getFileSystem(hadoop).exists(file)) {
      throw new BadInputException(
          "There is no model at %s. Give --model a folder that the job saved.", folder);
    }
    try (InputStream in = file.getFileSystem(hadoop).open(file)) {
      ObjectNode tree = JSON.readValue(in, ObjectNode.class);
      if (tree.path(VERSION_FIELD).asInt() > VERSION) {
        throw new BadInputException(
            "The model at %s is newer than this job. Upgrade spark-fastfood.", folder);
      }
      return JSON.treeToValue(tree, TableSpec.class);
    } catch (IOException unreadable) {
      throw new BadInputException(
          "The model at %s is damaged: %s cannot be read. Copy or train it again.", folder, FILE);
    }
  }
}
