package sparkfastfood.job.write;

import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.BadInputException;

/**
 * A table of the session's catalog for an output, checked before any work starts. Its name never
 * becomes SQL.
 */
public final class CatalogTable {
  private final String name;
  private final boolean overwrite;

  /**
   * @param input the table that the run reads, if it reads one
   */
  public CatalogTable(SparkSession spark, String name, boolean overwrite, @Nullable String input) {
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
  }

  private static String describe(SparkSession spark, String table) throws AnalysisException {
    return spark.catalog().getTable(table).toString();
  }

  /** Spark drops the old table first, so every row is computed before it is asked to. */
  public void write(Dataset<Row> data) {
    Dataset<Row> rows = InputShape.restore(data).persist(StorageLevel.DISK_ONLY());
    try {
      rows.count();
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
