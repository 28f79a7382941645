package sparkfastfood.job.write;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.read.InputSource;

/**
 * A table of the session's catalog for an output, checked before any work starts. Its name never
 * becomes SQL.
 */
public final class CatalogTable {
  private final String name;
  private final boolean overwrite;

  /** Files of this table that the catalog has forgotten, as one without a metastore does. */
  private final @Nullable Destination earlierFiles;

  /**
   * @param input the table that the run reads, if it reads one
   * @param others the paths that the run uses
   */
  public CatalogTable(
      SparkSession spark, String name, boolean overwrite, @Nullable String input, List<Path> others)
      throws IOException {
    this.name = name;
    this.overwrite = overwrite;
    refusing(
        () -> {
          if (!spark.catalog().tableExists(name)) {
            return;
          }
          if (!overwrite) {
            throw new BadInputException(
                "--output-table %s already exists. Pass --overwrite to replace it, or give another name.",
                BadInputException.quote(name));
          }
          if (input != null
              && spark.catalog().tableExists(input)
              && describe(spark, input).equals(describe(spark, name))) {
            throw new BadInputException(
                "--output-table %s is also the input. Give it a name of its own.",
                BadInputException.quote(name));
          }
        });
    Configuration hadoop = InputSource.hadoop(spark);
    Path folder = spark.catalog().tableExists(name) ? null : defaultFolder(spark, name);
    this.earlierFiles =
        folder != null && folder.getFileSystem(hadoop).exists(folder)
            ? new Destination(
                "--output-table's folder", folder.toString(), overwrite, others, hadoop)
            : null;
  }

  /** Where Spark's own catalog would put the table; null if it is another catalog's. */
  private static @Nullable Path defaultFolder(SparkSession spark, String name) {
    String local = name.replaceFirst("(?i)^spark_catalog\\.(?=.*\\.)", "");
    if (local.equals(name) && !spark.catalog().currentCatalog().equals("spark_catalog")) {
      return null;
    }
    try {
      TableIdentifier table = spark.sessionState().sqlParser().parseTableIdentifier(local);
      return new Path(spark.sessionState().catalog().defaultTablePath(table));
    } catch (Exception failure) { // Scala does not declare all of Spark's checked exceptions.
      if (failure instanceof AnalysisException) {
        return null;
      }
      throw new IllegalStateException(failure);
    }
  }

  private static String describe(SparkSession spark, String table) throws AnalysisException {
    return spark.catalog().getTable(table).toString();
  }

  /** Spark drops the old table first, so every row is computed before it is asked to. */
  public void write(Dataset<Row> data) throws IOException {
    Dataset<Row> rows = InputShape.restore(data).persist(StorageLevel.DISK_ONLY());
    try {
      rows.count();
      if (earlierFiles != null) {
        earlierFiles.clear();
      }
      refusing(
          () ->
              rows.write()
                  .mode(overwrite ? SaveMode.Overwrite : SaveMode.ErrorIfExists)
                  .saveAsTable(name));
    } finally {
      rows.unpersist();
    }
  }

  private interface Request {
    void run() throws AnalysisException;
  }

  private void refusing(Request request) {
    try {
      request.run();
    } catch (AnalysisException refused) {
      throw new BadInputException(
          "The catalog refuses --output-table %s (%s). Give another name, or an --output file.",
          BadInputException.quote(name), refused.message().strip().split("\\.\\s|\\n", -1)[0]);
    }
  }
}
