package sparkfastfood.job.report;

import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.Property;

/** Puts the job's and the library's log on standard error, above any progress line. */
public final class Console extends AbstractAppender implements AutoCloseable {
  /**
   * bin/fastfood sets this to the terminal's width, since Java cannot tell whether standard error
   * is one.
   */
  private static final String TERMINAL_WIDTH = "fastfood.terminalWidth";

  private static final String LOGGER = "sparkfastfood";

  private final ProgressLine progress;

  private Console(boolean verbose) {
    super("fastfood", null, null, true, Property.EMPTY_ARRAY);
    // The line leaves room for ^C.
    this.progress = new ProgressLine(verbose ? 0 : Integer.getInteger(TERMINAL_WIDTH, 0) - 3);
  }

  public ProgressLine progress() {
    return progress;
  }

  /**
   * Spark logs a stack trace for every failed task, which would bury a one-line mistake, so it is
   * silenced.
   */
  public static Console open(boolean verbose) {
    Console console = new Console(verbose);
    console.start();
    console.takeOverLog(verbose);
    return console;
  }

  /**
   * Call this again once Spark has started, since it installs its own settings if it finds none.
   */
  public void takeOverLog(boolean verbose) {
    Configurator.setAllLevels("", verbose ? Level.WARN : Level.OFF);
    // In a terminal the progress line stands in for the library's own account of a fit.
    Level library = progress.isDrawn() ? Level.WARN : Level.INFO;
    Configurator.setLevel(LOGGER, library);
    Configurator.setLevel(LOGGER + ".job", Level.INFO);
    Configurator.setLevel(LOGGER + ".learn", verbose ? Level.DEBUG : library);
    for (String detail : List.of(".solver", ".numeric")) {
      Configurator.setLevel(LOGGER + detail, verbose ? Level.INFO : Level.WARN);
    }
    // The job says these things itself, with its flags in place of the Params.
    Configurator.setLevel(LOGGER + ".ml.TableEncoder", Level.ERROR);
    Configurator.setLevel(LOGGER + ".ml.TableFit", Level.ERROR);
    LoggerConfig config = config();
    config.removeAppender(getName());
    config.addAppender(this, null, null);
    config.setAdditive(false);
  }

  private static LoggerConfig config() {
    return ((LoggerContext) LogManager.getContext(false))
        .getConfiguration()
        .getLoggerConfig(LOGGER);
  }

  @Override
  public void append(LogEvent event) {
    boolean warning = event.getLevel().isMoreSpecificThan(Level.WARN);
    // That trainer warns only of a fit that did not converge, which the job says with its flags.
    if (!(warning && event.getLoggerName().endsWith(".KernelTrainer"))) {
      progress.println((warning ? "Warning: " : "- ") + event.getMessage().getFormattedMessage());
    }
  }

  @Override
  public void close() {
    progress.finish();
    config().removeAppender(getName());
    config().setAdditive(true);
  }
}
