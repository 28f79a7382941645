package sparkfastfood.job.report;

import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkfastfood.ml.FitListener;
import sparkfastfood.ml.FitPhase;
import sparkfastfood.ml.FitProgress;

/**
 * One line that redraws in a terminal, with the current step, the share done and the time left. It
 * follows the job's own steps and, as their listener, the fits'. Elsewhere it only logs the steps.
 */
public final class ProgressLine implements FitListener {
  private static final Logger LOG = LoggerFactory.getLogger(ProgressLine.class);
  private static final String CLEAR = "\r\033[K";

  /** A phase of a fit takes about this share of it. */
  private static final double PHASE_SHARE = 0.15;

  /** The job's own steps, with the shares of a typical run that are done before and after each. */
  public enum Step {
    READING(0, 0.15),
    SCORING(0.93, 1),
    WRITING(0.3, 1);

    private final double from;
    private final double to;

    Step(double from, double to) {
      this.from = from;
      this.to = to;
    }
  }

  /** What is running, when it started, and the shares at its start and its expected end. */
  private record Span(String name, double seconds, double from, double to) {
    /** The share creeps towards the end, at the pace of the work before. */
    double shareAt(double now) {
      double expected = from > 0 ? Math.max(1, seconds / from * (to - from)) : 5;
      return from + (to - from) * Math.tanh((now - seconds) / expected);
    }
  }

  private final int width;
  private final long started = System.nanoTime();
  private final ConsoleProgressBarConsumer line;
  private volatile Span span = new Span("", 0, 0, 0);
  private volatile @Nullable ProgressBar bar;
  private boolean closed;
  private int fits = 1;
  private int fitsDone;

  /**
   * @param width 0 or less where there is no terminal
   */
  ProgressLine(int width) {
    this.width = width;
    this.line = new ConsoleProgressBarConsumer(System.err, Math.max(1, width));
  }

  boolean isDrawn() {
    return width > 0;
  }

  /** The detail follows the step's name in the log. */
  public void start(Step step, String detail) {
    String name = StringUtils.capitalize(step.name().toLowerCase(Locale.ROOT));
    if (isDrawn()) {
      show(name, step.from, step.to);
    } else {
      LOG.info("{} {}", name, detail);
    }
  }

  public synchronized void expectFits(int count) {
    fits = count;
  }

  @Override
  public synchronized void onProgress(FitProgress progress) {
    if (progress.phase() == FitPhase.DONE) {
      fitsDone++;
    } else if (isDrawn()) {
      show(
          StringUtils.capitalize(progress.phase().description()),
          ofRun(progress.shareDone()),
          ofRun(progress.shareDone() + PHASE_SHARE));
    }
  }

  private double ofRun(double shareOfFit) {
    return Step.READING.to
        + (Step.SCORING.from - Step.READING.to) * Math.min(1, (fitsDone + shareOfFit) / fits);
  }

  private synchronized void show(String name, double from, double to) {
    double now = seconds();
    double reached = Math.max(from, span.shareAt(now));
    span = new Span(name, now, reached, Math.max(to, Math.nextUp(reached)));
    if (bar == null && !closed) {
      bar = newBar();
    }
  }

  private double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  /** Prints a line above this one. */
  void println(String text) {
    synchronized (line) {
      System.err.println(bar == null ? text : CLEAR + text);
    }
  }

  private ProgressBar newBar() {
    return new ProgressBarBuilder()
        .setInitialMax(1)
        .setUpdateIntervalMillis(250)
        .continuousUpdate()
        .clearDisplayOnFinish()
        .setRenderer((state, room) -> render(room))
        .setConsumer(
            new ProgressBarConsumer() {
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
                System.err.print(CLEAR);
              }
            })
        .build();
  }

  private String render(int room) {
    Span current = span;
    double now = seconds();
    double share = current.shareAt(now);
    long left = Math.round(now / Math.max(share, 0.01) * (1 - share));
    String time =
        current.from == 0
            ? ""
            : String.format(Locale.ROOT, " about %d:%02d left", left / 60, left % 60);
    String head =
        String.format(Locale.ROOT, "%-26s %3.0f%% ", current.name, Math.floor(100 * share));
    int length = Math.max(0, Math.min(40, room - head.length() - 20));
    String filled = "=".repeat((int) (share * length));
    return StringUtils.rightPad(
            head + (length == 0 ? "" : "[" + StringUtils.rightPad(filled, length) + "]") + time,
            room)
        .substring(0, room);
  }

  /** Clears the line, so that what follows starts on a clean one. */
  public synchronized void finish() {
    closed = true;
    ProgressBar drawn = bar;
    if (drawn != null) {
      drawn.close();
      bar = null;
      // The launcher relays standard error, which must get to the terminal before the result.
      LockSupport.parkNanos(50_000_000);
    }
  }
}
