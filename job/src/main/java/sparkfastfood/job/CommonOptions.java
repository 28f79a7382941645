package sparkfastfood.job;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import sparkfastfood.job.report.Console;
import sparkfastfood.job.report.ProgressLine;
import sparkfastfood.ml.FastfoodRuntime;

/** The flag that every command takes, and the Spark session and the console that it shapes. */
final class CommonOptions {
  @Option(
      names = "--verbose",
      description = "Shows each pass and tuning trial, Spark's warnings and stack traces.")
  boolean verbose;

  /** What a command does with Spark. */
  interface SessionWork {
    /** Returns what to print on standard output, which may be nothing. */
    String run(SparkSession spark, ProgressLine progress) throws IOException;
  }

  int run(CommandSpec command, SessionWork work) throws IOException {
    String result;
    try (Console console = Console.open(verbose)) {
      Thread onInterrupt = new Thread(console.progress()::finish);
      Runtime.getRuntime().addShutdownHook(onInterrupt);
      try {
        result =
            work.run(
                startSpark(console, List.of("train", "demo").contains(command.name())),
                console.progress());
      } finally {
        if (!ShutdownHookManager.get().isShutdownInProgress()) {
          Runtime.getRuntime().removeShutdownHook(onInterrupt);
        }
      }
    }
    if (!result.isEmpty()) {
      command.commandLine().getOut().println(result);
    }
    return 0;
  }

  private SparkSession startSpark(Console console, boolean trains) {
    FastfoodRuntime.checkSimd(); // Before the progress lines.
    if (trains && SparkSession.getDefaultSession().isEmpty()) {
      FastfoodRuntime.warmUp();
    }
    SparkSession.Builder builder = SparkSession.builder().appName("fastfood");
    // Otherwise a local task that runs out of memory ends this JVM, before it can say what to
    // change.
    if (System.getProperty("spark.master", "").matches("local(\\[.*)?")) {
      builder.config("spark.executor.killOnFatalError.depth", 0);
    }
    SparkSession spark = builder.getOrCreate();
    console.takeOverLog(verbose);
    return spark;
  }
}
