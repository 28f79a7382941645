package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.spark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkfastfood.ml.FastfoodClassifier;
import sparkfastfood.ml.FitListener;
import sparkfastfood.ml.FitPhase;
import sparkfastfood.ml.FitProgress;
import sparkfastfood.ml.ParamError;
import sparkfastfood.ml.TableRegressionModel;
import sparkfastfood.ml.TableRegressor;

/** Watching a fit, and stopping it. The listener, not the clock, says when to stop. */
@Timeout(180)
@Tag("slow")
class WatchAndStopIT {
  private static final String GROUP = "weekly";
  private static final Semaphore TASK_STARTED = new Semaphore(0);

  private final SparkContext context = spark().sparkContext();
  private final List<Properties> jobs = new CopyOnWriteArrayList<>();
  private final List<Integer> running = new CopyOnWriteArrayList<>();
  private final SparkListener recorder =
      new SparkListener() {
        @Override
        public void onJobStart(SparkListenerJobStart start) {
          running.add(start.jobId());
          jobs.add(start.properties());
        }

        @Override
        public void onJobEnd(SparkListenerJobEnd end) {
          running.remove((Integer) end.jobId());
        }
      };
  private int cachedBefore;

  @BeforeEach
  void joinGroup() throws Exception {
    context.listenerBus().waitUntilEmpty();
    context.addSparkListener(recorder);
    context.setJobGroup(GROUP, "my run", false);
    cachedBefore = context.getPersistentRDDs().size();
  }

  @AfterEach
  void leaveGroup() {
    Thread.interrupted();
    context.clearJobGroup();
    context.removeSparkListener(recorder);
  }

  private static TableRegressor table(FitListener listener) {
    return new TableRegressor()
        .setEffort("quick")
        .setNumComponents(32)
        .setCells("always")
        .setCellSize(128)
        .setListener(listener);
  }

  private static FastfoodClassifier learner(FitListener listener) {
    return new FastfoodClassifier()
        .setNumComponents(32)
        .setCells("always")
        .setCellSize(128)
        .setListener(listener);
  }

  private void awaitNoJobs() {
    while (jobs.isEmpty() || !running.isEmpty()) {
      assertFalse(Thread.interrupted(), "A job is still running.");
      LockSupport.parkNanos(1_000_000);
    }
  }

  @Test
  void everyJobAndPhaseIsReportedAndTheCallersLabelsComeBack(@TempDir Path folder)
      throws IOException {
    List<FitProgress> events = new ArrayList<>();
    TableRegressor stage = table(events::add);
    Properties before = (Properties) context.getLocalProperties().clone();
    TableRegressionModel model = stage.copy(ParamMap.empty()).fit(disc(600, 1));
    assertEquals(before, context.getLocalProperties());
    awaitNoJobs();
    for (Properties job : jobs) {
      assertEquals(GROUP, job.getProperty("spark.jobGroup.id"));
      assertTrue(job.getProperty("spark.job.description").contains(stage.uid() + ": "));
    }
    assertTrue(
        jobs.stream()
            .map(job -> job.getProperty("spark.job.description"))
            .anyMatch(("my run | TableRegressor " + stage.uid() + ": reading the rows")::equals));

    Set<FitPhase> heard = EnumSet.copyOf(events.stream().map(FitProgress::phase).toList());
    assertEquals(EnumSet.allOf(FitPhase.class), heard);
    List<Double> shares = events.stream().map(FitProgress::shareDone).toList();
    assertEquals(shares.stream().sorted().distinct().toList(), shares);
    assertEquals(1, shares.get(shares.size() - 1));
    heard.remove(FitPhase.DONE);
    assertEquals(heard, model.summary().phaseSeconds().keySet());
    assertEquals(
        events.get(events.size() - 1).seconds() - events.get(0).seconds(),
        model.summary().phaseSeconds().values().stream().mapToDouble(s -> s).sum(),
        1e-9);

    stage.write().overwrite().save(folder.toString());
    assertFalse(TableRegressor.load(folder.toString()).isSet(stage.listener()));
  }

  /** Stops the fit as the phase starts, and checks that it never reaches another. */
  private void assertStops(FitPhase phase, boolean onVectors, Runnable stop) {
    List<FitPhase> heard = new ArrayList<>();
    FitListener listener =
        progress -> {
          heard.add(progress.phase());
          if (progress.phase() == phase) {
            stop.run();
          }
        };
    Estimator<?> stage = onVectors ? learner(listener) : table(listener);
    assertThrows(CancellationException.class, () -> stage.fit(disc(600, 1)));
    assertEquals(heard.size() - 1, heard.indexOf(phase), heard.toString());
    assertEquals(cachedBefore, context.getPersistentRDDs().size());
    assertEquals("my run", context.getLocalProperty("spark.job.description"));
  }

  private void assertStopsBothWays(FitPhase phase, boolean onVectors) {
    assertStops(
        phase,
        onVectors,
        () -> {
          context.cancelJobGroup(GROUP);
          awaitNoJobs();
        });
    assertFalse(Thread.interrupted());
    assertStops(phase, onVectors, () -> Thread.currentThread().interrupt());
    assertTrue(Thread.interrupted());
    awaitNoJobs();
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "DONE")
  void aTablesFitStopsInEachPhase(FitPhase phase) {
    assertStopsBothWays(phase, false);
  }

  @ParameterizedTest
  @EnumSource(names = {"TUNING", "FITTING", "LOCAL_MODELS"})
  void aLearnerStopsInEachPhaseAndReleasesItsRows(FitPhase phase) {
    assertStopsBothWays(phase, true);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRunningJobIsCancelled(boolean byInterrupt) {
    Dataset<Row> endless =
        spark()
            .createDataFrame(
                disc(50, 1)
                    .coalesce(1)
                    .javaRDD()
                    .map(
                        row -> {
                          TASK_STARTED.release();
                          while (!TaskContext.get().isInterrupted()) {
                            LockSupport.parkNanos(1_000_000);
                          }
                          return row;
                        }),
                LocalSpark.LABELLED);
    Consumer<Thread> stop = byInterrupt ? Thread::interrupt : fit -> context.cancelJobGroup(GROUP);
    Thread caller = Thread.currentThread();
    TASK_STARTED.drainPermits();
    new Thread(
            () -> {
              TASK_STARTED.acquireUninterruptibly();
              stop.accept(caller);
            })
        .start();
    assertThrows(CancellationException.class, () -> table(progress -> {}).fit(endless));
    assertEquals(byInterrupt, Thread.interrupted());
    awaitNoJobs();
    assertEquals(cachedBefore, context.getPersistentRDDs().size());
  }

  @Test
  void aRefusalCarriesItsParamsAndOnlyTheRemedyIsRenamed() {
    ParamError error =
        ParamError.of(assertThrows(Exception.class, () -> new TableRegressor().setTol(-1)))
            .orElseThrow();
    assertEquals(List.of("tol"), error.params());
    assertEquals(
        "Column 'tol' is odd. Raise TOL or MAXITER.",
        new ParamError("Column 'tol' is odd. Raise tol or maxIter.", List.of("maxIter", "tol"))
            .message(name -> name.toUpperCase(java.util.Locale.ROOT)));
  }
}
