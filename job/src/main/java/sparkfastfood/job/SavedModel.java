package sparkfastfood.job;

import java.io.IOException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.SparkSession;
import sparkfastfood.job.prepare.TableSpec;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.ReadOptions;
import sparkfastfood.job.read.Source;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.read.Tables;
import sparkfastfood.job.write.Destination;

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

  Table open(SparkSession spark, Source source, ReadOptions options) throws IOException {
    return Tables.open(spark, source, options, spec.columns(), spec.indices());
  }
}
