package sparkfastfood.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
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
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.prepare.Cleaner;
import sparkfastfood.job.prepare.Drift;
import sparkfastfood.job.prepare.Inputs;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.BrokenRow;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Source;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.read.Tables;
import sparkfastfood.job.write.Destination;
import sparkfastfood.ml.LearnerModel;
import sparkfastfood.ml.TableEncoderModel;

/** A model's folder: a PipelineModel, and beside it what the job needs to read files for it. */
record SavedModel(PipelineModel pipeline, TableSpec spec) {
  static SavedModel load(String folder, Configuration hadoop) throws IOException {
    Path path = Source.path(folder);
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
          spec.save(path, hadoop);
        });
  }

  /** The encoder of a pipeline of format version 2 or later. */
  Optional<TableEncoderModel> encoder() {
    return pipeline.stages()[0] instanceof TableEncoderModel encoder
        ? Optional.of(encoder)
        : Optional.empty();
  }

  /**
   * Runs the pipeline on every row. One that no stage can take gets no output, and stops nothing.
   */
  Dataset<Row> transform(SparkSession spark, Table table) {
    PipelineModel tolerant = pipeline.copy(ParamMap.empty());
    for (Transformer stage : tolerant.stages()) {
      if (stage instanceof TableEncoderModel encoder) {
        Inputs.respell(encoder, table);
      }
      if (stage instanceof LearnerModel learner) {
        learner.set(learner.handleInvalid(), "keep");
      }
    }
    return tolerant.transform(Cleaner.keepingOriginals(spark, table, spec));
  }

  /**
   * What to tell the user of the table's rows that are broken, or unlike training's. Takes one
   * pass.
   */
  List<String> check(Table table) {
    List<String> notes = new ArrayList<>();
    int[] positions =
        spec.inputNames().stream().mapToInt(name -> spec.locate(table, name)).toArray();
    LongAccumulator broken = table.rows().context().longAccumulator();
    JavaRDD<@Nullable Object[]> cells =
        table
            .rows()
            .filter(
                row -> {
                  broken.add(row instanceof BrokenRow ? 1 : 0);
                  return !(row instanceof BrokenRow);
                })
            .map(row -> IntStream.of(positions).mapToObj(row::get).toArray());
    encoder()
        .ifPresentOrElse(
            encoder ->
                notes.addAll(
                    Drift.describe(
                        table.name(),
                        cells,
                        Inputs.respell(encoder.copy(ParamMap.empty()), table))),
            cells::count);
    if (broken.value() > 0) {
      notes.add(
          "%d row(s) of %s do not fit the table. They are kept, with no prediction."
              .formatted(broken.value(), table.name()));
    }
    notes.addAll(table.remarks().get());
    return notes;
  }

  Table open(SparkSession spark, Source source, ReadOptions options) throws IOException {
    return Tables.open(spark, source, options.asReleased(), spec.columns(), spec.indices());
  }
}
