package sparkfastfood.job;

import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Option;
import sparkfastfood.numeric.Simd;

/** The flag that every command takes, and the Spark session that it shapes. */
final class CommonOptions {
  @Option(
      names = "--verbose",
      description = "Shows Spark's warnings, the tuning trials and stack traces.")
  boolean verbose;

  SparkSession startSpark() {
    setLogLevels();
    SparkSession spark = SparkSession.builder().appName("fastfood").getOrCreate();
    setLogLevels(); // Spark installs its own settings if it finds none.
    Simd.description(); // Logs which path runs, before the progress lines.
    return spark;
  }

  /** Spark logs a stack trace for every failed task, which would bury a one-line mistake. */
  private void setLogLevels() {
    Configurator.setAllLevels("", verbose ? Level.WARN : Level.OFF);
    Configurator.setLevel("sparkfastfood", Level.INFO);
    Configurator.setLevel("sparkfastfood.learn", verbose ? Level.DEBUG : Level.INFO);
  }
}
