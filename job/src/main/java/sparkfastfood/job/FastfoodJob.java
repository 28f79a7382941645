package sparkfastfood.job;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.util.ShutdownHookManager;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import sparkfastfood.job.read.BadInputException;
import sparkfastfood.job.report.Advice;

/**
 * The ready-made job. It exits with 0, with 2 for a mistake in the files or flags, or else with 1.
 */
@Command(
    name = "fastfood",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    versionProvider = FastfoodJob.Version.class,
    description = "Kernel methods on Spark, for a table and a column to predict.",
    subcommands = {
      DemoCommand.class,
      TrainCommand.class,
      PredictCommand.class,
      FeaturizeCommand.class
    })
public final class FastfoodJob {
  private FastfoodJob() {}

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "spark-fastfood " + FastfoodJob.class.getPackage().getImplementationVersion()
      };
    }
  }

  public static void main(String[] args) {
    int status =
        run(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            args);
    // A cluster manager takes even exit(0) for a crash.
    if (status != ExitCode.OK) {
      System.exit(status);
    }
  }

  /** Runs a command in the current Spark session, or in a new one, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      return commandLine(out, err).execute(args);
    } catch (OutOfMemoryError exhausted) {
      return outOfMemory(err);
    }
  }

  private static int outOfMemory(PrintWriter err) {
    err.println(
        "fastfood: ran out of memory, with a heap of "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MB.");
    err.println(
        "Raise --driver-memory (on a cluster, also spark.executor.memory), or lower --num-components or --max-model-bytes.");
    return ExitCode.SOFTWARE;
  }

  private static CommandLine commandLine(PrintWriter out, PrintWriter err) {
    return new CommandLine(new FastfoodJob())
        .setOut(out)
        .setErr(err)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (mistake, given) -> {
              err.println("fastfood: " + mistake.getMessage());
              err.println(
                  "See '"
                      + mistake.getCommandLine().getCommandSpec().qualifiedName()
                      + " --help'.");
              return ExitCode.USAGE;
            })
        .setExecutionExceptionHandler(FastfoodJob::report);
  }

  private static int report(Exception failure, CommandLine command, ParseResult parsed) {
    if (ShutdownHookManager.get().isShutdownInProgress()) {
      return ExitCode.SOFTWARE;
    } // An interrupt has stopped Spark under the command.
    boolean verbose = parsed.hasSubcommand() && parsed.subcommand().hasMatchedOption("--verbose");
    if (verbose) {
      failure.printStackTrace(command.getErr());
    }
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    if (causes.stream()
        .anyMatch(
            cause ->
                cause instanceof OutOfMemoryError
                    || String.valueOf(cause.getMessage()).contains("java.lang.OutOfMemoryError"))) {
      return outOfMemory(command.getErr());
    }
    Optional<Throwable> mistake = causes.stream().filter(FastfoodJob::isMistake).findFirst();
    if (mistake.isPresent()) {
      command.getErr().println("fastfood: " + Advice.of(mistake.get()));
      return ExitCode.USAGE;
    }
    Throwable root = causes.get(causes.size() - 1);
    command
        .getErr()
        .println(
            "fastfood: failed with " + root.getClass().getSimpleName() + ": " + firstLine(root));
    command.getErr().println("Run it again with --verbose for the stack trace.");
    return ExitCode.SOFTWARE;
  }

  /** The job and the library both refuse bad input with IllegalArgumentException. */
  private static boolean isMistake(Throwable cause) {
    StackTraceElement[] trace = cause.getStackTrace();
    return cause instanceof BadInputException
        || (cause instanceof IllegalArgumentException
            && trace.length > 0
            && trace[0].getClassName().startsWith("sparkfastfood."));
  }

  private static String firstLine(Throwable cause) {
    return String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
  }
}
