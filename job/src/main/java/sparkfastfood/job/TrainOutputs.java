package sparkfastfood.job;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;
import sparkfastfood.job.learn.Trained;
import sparkfastfood.job.read.InputSource;
import sparkfastfood.job.read.Table;
import sparkfastfood.job.report.Outcome;
import sparkfastfood.job.write.Destination;
import sparkfastfood.ml.FittedTable;

/** The flags that say what train writes, and the writing of it. */
final class TrainOutputs {
  private static final Logger LOG = LoggerFactory.getLogger(TrainOutputs.class);

  @Option(names = "--model", paramLabel = "DIR", description = "Where to save the model.")
  @Nullable String model;

  @Option(
      names = "--export",
      paramLabel = "F",
      description = "Where to write the model as one file, for serving without Spark.")
  @Nullable String export;

  @Option(names = "--report", paramLabel = "F", description = "Where to write an HTML report.")
  @Nullable String report;

  @Option(names = "--overwrite", description = "Replaces an existing model, export or report.")
  boolean overwrite;

  private @Nullable Destination modelFolder;
  private @Nullable Destination exportFile;
  private @Nullable Destination reportFile;

  /** Refuses a path that is taken, before any work starts. */
  void reserve(Paths paths) throws IOException {
    modelFolder = model == null ? null : paths.modelOutput("--model", model);
    exportFile = export == null ? null : paths.output("--export", export);
    reportFile = report == null ? null : paths.output("--report", report);
  }

  boolean keepsModel() {
    return model != null || export != null;
  }

  void save(Trained trained, Table table) throws IOException {
    if (modelFolder != null) {
      new SavedModel(trained.spec().pipeline(trained.stages(), table), trained.spec())
          .save(modelFolder, InputSource.hadoop(SparkSession.active()));
      LOG.info("Saved the model in {}", model);
    }
    if (exportFile != null) {
      exportFile.write(path -> ((FittedTable<?>) trained.stages().get(0)).export(path.toString()));
      LOG.info("Exported the model to {}", export);
    }
  }

  void writeReport(Outcome outcome) throws IOException {
    if (reportFile != null) {
      String page = outcome.toHtml();
      reportFile.write(
          path -> {
            try (OutputStream out =
                path.getFileSystem(InputSource.hadoop(SparkSession.active())).create(path)) {
              out.write(page.getBytes(StandardCharsets.UTF_8));
            }
          });
      LOG.info("Wrote the report to {}", report);
    }
  }
}
