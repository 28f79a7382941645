package sparkfastfood.job.report;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import org.apache.commons.lang3.StringUtils;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.Property;
import org.jspecify.annotations.Nullable;

/**
 * Puts the job's and the library's log on standard error. In a terminal, the lines that start a
 * stage become one progress line that redraws; elsewhere each is printed as it comes.
 */
public final class Console extends AbstractAppender implements AutoCloseable {
  /**
   * bin/fastfood sets this to the terminal's width, since Java cannot tell whether standard error
   * is one.
   */
  private static final String TERMINAL_WIDTH = "fastfood.terminalWidth";

  private static final String LOGGER = "sparkfastfood";
  private static final int STEPS = 1000;

  /**
   * A stage, known by the marker on its line, and the shares of a typical run that are done before
   * and after it.
   */
  private record ProgressStage(String marker, String name, double from, double to) {}

  private static final List<ProgressStage> STAGES =
      List.of(
          new ProgressStage("reading", "Reading", 0, 0.2),
          new ProgressStage("encoding", "Encoding", 0.2, 0.25),
          new ProgressStage("additive", "Fitting the base", 0.25, 0.42),
          new ProgressStage("metric", "Learning what matters", 0.42, 0.62),
          new ProgressStage("tuning", "Tuning", 0.62, 0.72),
          new ProgressStage("fitting", "Fitting", 0.72, 0.78),
          new ProgressStage("cells", "Fitting cells", 0.78, 0.93),
          new ProgressStage("scoring", "Scoring", 0.93, 1),
          new ProgressStage("writing", "Writing", 0.3, 1));

  private final int width;
  private final long started = System.nanoTime();
  private final ConsoleProgressBarConsumer line;
  private @Nullable ProgressBar bar;
  private volatile ProgressStage stage = STAGES.get(0);
  private volatile long stageStarted = started;
  private volatile boolean closed;

  private Console(boolean verbose) {
    super("fastfood", null, null, true, Property.EMPTY_ARRAY);
    this.width = verbose ? 0 : Integer.getInteger(TERMINAL_WIDTH, 0) - 3; // With room for ^C.
    this.line = new ConsoleProgressBarConsumer(System.err, Math.max(1, width));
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
    Configurator.setLevel(LOGGER, Level.INFO);
    Configurator.setLevel(LOGGER + ".learn", verbose ? Level.DEBUG : Level.INFO);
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
  public synchronized void append(LogEvent event) {
    String given = event.getMessage().getFormattedMessage();
    String message =
        event.getLoggerName().startsWith(LOGGER + ".job") ? given : Advice.withFlags(given);
    ProgressStage next =
        width > 0 && !closed
            ? STAGES.stream()
                .filter(
                    known ->
                        event.getMarker() != null
                            && event.getMarker().getName().equals(known.marker))
                .findFirst()
                .orElse(null)
            : null;
    if (next != null) {
      // A second fit starts the stages again, and then only the name changes.
      boolean again = next.from < stage.from || next.marker.equals(stage.marker);
      stage = again ? new ProgressStage(stage.marker, next.name, stage.from, stage.to) : next;
      stageStarted = again ? stageStarted : System.nanoTime();
      bar = bar != null ? bar : newBar();
    } else {
      synchronized (line) {
        if (bar != null) {
          System.err.print("\r\033[K");
        }
        System.err.println(
            (event.getLevel().isMoreSpecificThan(Level.WARN) ? "Warning: " : "- ") + message);
      }
    }
  }

  private ProgressBar newBar() {
    return new ProgressBarBuilder()
        .setInitialMax(STEPS)
        .setUpdateIntervalMillis(250)
        .continuousUpdate()
        .clearDisplayOnFinish()
        .setRenderer((state, room) -> render(room))
        .setConsumer(
            new me.tongfei.progressbar.ProgressBarConsumer() {
              @Override
              public int getMaxRenderedLength() {
                return width;
              }

              @Override
              public void accept(String text) {
                synchronized (line) {
                  line.accept(text);
                }
              }

              @Override
              public void close() {
                System.err.print("\r\033[K");
              }
            })
        .build();
  }

  /** Within a stage the share creeps towards its end, at the pace of the stages before. */
  private String render(int room) {
    ProgressStage now = stage;
    double before = (stageStarted - started) / 1e9;
    double spent = (System.nanoTime() - stageStarted) / 1e9;
    double expected = now.from > 0 ? Math.max(1, before / now.from * (now.to - now.from)) : 5;
    double share = now.from + (now.to - now.from) * Math.tanh(spent / expected);
    long left = Math.round((before + spent) / Math.max(share, 0.01) * (1 - share));
    String time =
        now.from == 0
            ? ""
            : String.format(Locale.ROOT, " about %d:%02d left", left / 60, left % 60);
    String head = String.format(Locale.ROOT, "%-21s %3.0f%% ", now.name, Math.floor(100 * share));
    int length = Math.max(0, Math.min(40, room - head.length() - 20));
    String filled = "=".repeat((int) (share * length));
    return StringUtils.rightPad(
            head + (length == 0 ? "" : "[" + StringUtils.rightPad(filled, length) + "]") + time,
            room)
        .substring(0, room);
  }

  /** Clears the progress line, so that what follows starts on a clean one. */
  public synchronized void finish() {
    closed = true;
    if (bar != null) {
      bar.close();
      bar = null;
      // The launcher relays standard error, which must get to the terminal before the result.
      LockSupport.parkNanos(50_000_000);
    }
  }

  @Override
  public void close() {
    finish();
    config().removeAppender(getName());
    config().setAdditive(true);
  }
}
