package sparkfastfood.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.Inputs;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.BrokenRow;
import sparkfastfood.job.read.InputSource;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.report.Drift;
import sparkfastfood.job.write.Destination;
import sparkfastfood.ml.FittedTable;
import sparkfastfood.ml.ReadingParams;
import sparkfastfood.ml.SolverParams;
import sparkfastfood.ml.TableInspector;

/** A model's folder: a PipelineModel, and beside it what the job needs to read files for it. */
record SavedModel(PipelineModel pipeline, TableSpec spec) {
  static SavedModel load(String folder, Configuration hadoop) throws IOException {
    Path path = InputSource.path(folder);
    TableSpec spec = TableSpec.load(path, hadoop);
    try {
      return new SavedModel(PipelineModel.load(path.toString()), spec);
    } catch (Exception unreadable) { // Scala does not declare Spark's checked exceptions.
      BadInputException refusal =
          ExceptionUtils.getThrowableList(unreadable).stream()
              .filter(cause -> cause.getClass() == IllegalArgumentException.class)
              .findFirst()
              .map(cause -> new BadInputException("%s", cause.getMessage()))
              .orElseGet(
                  () ->
                      new BadInputException(
                          "The model at %s is damaged: its pipeline cannot be read. Copy or train it again.",
                          folder));
      refusal.initCause(unreadable);
      throw refusal;
    }
  }

  void save(Destination destination, Configuration hadoop) throws IOException {
    destination.write(
        path -> {
          pipeline.save(path.toString());
          // An executor writes this file, and Spark reports success wherever it went.
          if (path.getFileSystem(hadoop)
                  .listStatus(
                      new Path(path, "metadata"), file -> file.getName().startsWith("part-"))
                  .length
              == 0) {
            throw destination.notShared();
          }
          spec.save(path, hadoop);
        });
  }

  /** A copy that reads this table's spelling, and gives a row that no stage can take no output. */
  SavedModel readerOf(Table table) {
    PipelineModel tolerant = pipeline.copy(ParamMap.empty());
    for (Transformer stage : tolerant.stages()) {
      if (stage instanceof ReadingParams reader) {
        Inputs.respell(reader, table);
      }
      if (stage instanceof SolverParams learner) {
        learner.set(learner.handleInvalid(), "keep");
      }
    }
    return new SavedModel(tolerant, spec);
  }

  /** The pipeline's one stage, unless it has the separate ones. */
  Optional<FittedTable<?>> table() {
    return pipeline.stages()[0] instanceof FittedTable<?> model
        ? Optional.of(model)
        : Optional.empty();
  }

  Dataset<Row> transform(SparkSession spark, Table table) {
    return pipeline.transform(Cleaner.keepingOriginals(spark, table, spec));
  }

  /**
   * What to tell the user of the table's rows that are broken, or unlike training's. Takes one
   * pass.
   */
  List<String> check(SparkSession spark, Table table) {
    LongAccumulator broken = table.rows().context().longAccumulator();
    JavaRDD<Row> whole =
        table
            .rows()
            .filter(
                row -> {
                  broken.add(row instanceof BrokenRow ? 1 : 0);
                  return !(row instanceof BrokenRow);
                });
    List<String> notes = new ArrayList<>();
    if (spec.preparation() == null) {
      whole.count(); // Format version 1 keeps nothing to compare with.
    } else {
      TableInspector inspector =
          table()
              .map(FittedTable::inspector)
              .orElseGet(() -> TableInspector.of(pipeline, null, ""));
      notes.addAll(
          Drift.describe(
              table.name(),
              inspector.drift(
                  Cleaner.asWritten(
                      spark,
                      table.schema(),
                      whole,
                      spec.inputNames(),
                      name -> spec.locate(table, name)))));
    }
    if (broken.value() > 0) {
      notes.add(
          "%d row(s) of %s do not fit the table. They are kept, with no prediction."
              .formatted(broken.value(), table.name()));
    }
    notes.addAll(table.remarks().get());
    return notes;
  }

  Table open(InputOptions.Opener input, ReadOptions options) throws IOException {
    return input.open(spec.readOptions(options), spec.columns(), spec.indices());
  }
}
