package sparkfastfood.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.InputSource;
import sparkfastfood.job.write.CatalogTable;
import sparkfastfood.job.write.Destination;

/** The paths that one run reads and writes, so that no output lands on any other of them. */
final class Paths {
  private final SparkSession spark;
  private final Configuration hadoop;
  private final boolean overwrite;
  private final List<Path> used = new ArrayList<>();

  Paths(SparkSession spark, boolean overwrite) {
    this.spark = spark;
    this.hadoop = InputSource.hadoop(spark);
    this.overwrite = overwrite;
  }

  InputSource input(String name) throws IOException {
    InputSource source = InputSource.find(name, hadoop);
    source.roots().forEach(root -> used.add(root.getPath()));
    return source;
  }

  SavedModel model(String folder) throws IOException {
    used.add(InputSource.path(folder));
    return SavedModel.load(folder, hadoop);
  }

  /** Call this after naming every input. */
  Destination output(String flag, String name) throws IOException {
    Destination destination = new Destination(flag, name, overwrite, used, hadoop);
    used.add(destination.path());
    return destination;
  }

  /** An output that the executors write. */
  Destination sharedOutput(String flag, String name) throws IOException {
    return output(flag, name).requireShared(spark);
  }

  CatalogTable outputTable(String name, @Nullable String inputTable) throws IOException {
    return new CatalogTable(spark, name, overwrite, inputTable, used);
  }

  /** MLlib saves a model under any name, but reads its path back as a pattern. */
  Destination modelOutput(String flag, String folder) throws IOException {
    Destination destination = sharedOutput(flag, folder);
    if (destination.path().toUri().getPath().matches(".*[\\[\\]{}*?,:\\\\].*")) {
      throw new BadInputException(
          "The path of %s %s holds a bracket, comma, colon or wildcard, so Spark could not load the model again. Give a plainer one.",
          flag, folder);
    }
    return destination;
  }
}
