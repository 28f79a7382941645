package sparkfastfood.ml;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkContext;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;
import sparkfastfood.learn.holdout.FitMonitor;
import sparkfastfood.learn.holdout.Phase;
import sparkfastfood.ml.rows.VectorMetadata;
import sparkfastfood.ml.store.FittedState;

/**
 * Runs a fit under a {@link FitMonitor}, and joins that to Spark. Each job is described by its
 * stage and phase, and stays in the caller's job group. An interrupt, or cancelling that group,
 * ends the fit with a {@link CancellationException}.
 */
final class FitWatch implements FitMonitor.Host {
  private static final String DESCRIPTION = "spark.job.description";

  private final Params stage;
  private final SparkContext context;
  private final @Nullable String callersDescription;
  private final CancelSignal signal;

  /** Marks this fit's jobs, so that they can be cancelled without the caller's others. */
  private final String tag = "fastfood-" + UUID.randomUUID();

  private FitWatch(Params stage, SparkContext context) {
    this.stage = stage;
    this.context = context;
    this.callersDescription = context.getLocalProperty(DESCRIPTION);
    this.signal = CancelSignal.open(context, name() + ": watching for cancellation");
  }

  /** A fitted model's state, with the time that each phase took. */
  static FittedState state(Params stage, Dataset<?> data, Supplier<? extends Serializable> fit) {
    Map<String, Double> seconds = new LinkedHashMap<>();
    return new FittedState(run(stage, data, fit, seconds), seconds)
        .withElementNames(VectorMetadata.inputNames(stage, data.schema()));
  }

  /**
   * Gives an estimator a model's Params. A refit has nothing to skip, so it takes no time limit.
   */
  static <T extends SolverParams & HasListener<?>> T forRefit(
      Params model, T estimator, FitListener listener) {
    model.copyValues(estimator, ParamMap.empty());
    estimator.setListener(listener);
    estimator.clear(estimator.maxSeconds());
    return estimator;
  }

  static <T> T run(Params stage, Dataset<?> data, Supplier<T> fit) {
    return run(stage, data, fit, new LinkedHashMap<>());
  }

  private static <T> T run(
      Params stage, Dataset<?> data, Supplier<T> fit, Map<String, Double> seconds) {
    if (FitMonitor.current().isPresent()) {
      return fit.get(); // A part of another estimator's fit, which is watched already.
    }
    SparkContext context = data.sparkSession().sparkContext();
    FitWatch watch = new FitWatch(stage, context);
    FitMonitor monitor =
        new FitMonitor(
            watch,
            phases(stage),
            stage instanceof SolverParams own && own.isSet(own.maxSeconds())
                ? own.getMaxSeconds()
                : Double.POSITIVE_INFINITY,
            System::nanoTime);
    Properties callers = context.getLocalProperties();
    context.setLocalProperties((Properties) callers.clone());
    try {
      context.addJobTag(watch.tag);
      T model = monitor.run(fit);
      monitor.seconds().forEach((phase, taken) -> seconds.put(phase.name(), taken));
      return model;
    } catch (Exception failure) { // Scala does not declare Spark's checked exceptions.
      if (ExceptionUtils.indexOfType(failure, InterruptedException.class) >= 0) {
        monitor.interrupted();
      }
      if (failure instanceof CancellationException
          || context.isStopped()
          || !(monitor.wasInterrupted() || CancelSignal.isCancellation(failure))) {
        throw failure;
      }
      CancellationException cancellation = monitor.cancellation();
      cancellation.addSuppressed(failure);
      throw cancellation;
    } finally {
      watch.signal.close();
      context.setLocalProperties(callers);
      if (monitor.wasInterrupted()) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static Set<Phase> phases(Params stage) {
    return stage instanceof TableParams
        ? EnumSet.allOf(Phase.class)
        : EnumSet.of(Phase.READING, Phase.TUNING, Phase.FITTING, Phase.LOCAL_MODELS);
  }

  private String name() {
    return stage.getClass().getSimpleName() + " " + stage.uid();
  }

  @Override
  public void phaseStarted(Phase phase, double shareDone, double seconds) {
    context.setJobDescription(
        (callersDescription == null ? "" : callersDescription + " | ")
            + name()
            + ": "
            + phase.description());
    if (stage instanceof HasListener<?> watched && watched.isSet(watched.listener())) {
      watched
          .getOrDefault(watched.listener())
          .onProgress(
              new FitProgress(stage.uid(), FitPhase.valueOf(phase.name()), shareDone, seconds));
    }
  }

  @Override
  public boolean isCancelled() {
    return signal.isCancelled();
  }

  @Override
  public void cancel() {
    if (!context.isStopped()) {
      context.cancelJobsWithTag(tag);
    }
  }

  @Override
  public <T> T cancellingAfter(double seconds, Supplier<T> work) {
    String own = "fastfood-" + UUID.randomUUID();
    Timer timer = new Timer("fastfood-deadline", true);
    // Again and again, since a job may start just after a cancellation.
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            context.cancelJobsWithTag(own);
          }
        },
        (long) Math.max(0, 1000 * seconds) + 2,
        200);
    context.addJobTag(own);
    try {
      return work.get();
    } finally {
      timer.cancel();
      context.removeJobTag(own);
    }
  }

  @Override
  public boolean isCancellation(Exception failure) {
    return CancelSignal.isCancellation(failure);
  }

  /** A helper may start jobs too. Spark then needs the job group, and the loader of our jar. */
  @Override
  public Runnable handOver(Runnable task) {
    Properties properties = (Properties) context.getLocalProperties().clone();
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    return () -> {
      Thread helper = Thread.currentThread();
      Properties ownProperties = context.getLocalProperties();
      ClassLoader ownLoader = helper.getContextClassLoader();
      context.setLocalProperties((Properties) properties.clone());
      helper.setContextClassLoader(loader);
      try {
        task.run();
      } finally {
        context.setLocalProperties(ownProperties);
        helper.setContextClassLoader(ownLoader);
      }
    };
  }
}
