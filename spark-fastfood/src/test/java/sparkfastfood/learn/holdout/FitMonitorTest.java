package sparkfastfood.learn.holdout;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import sparkfastfood.linalg.Cores;

@Timeout(60)
class FitMonitorTest implements FitMonitor.Host {
  private final List<Double> shares = new ArrayList<>();
  private final AtomicLong clock = new AtomicLong();
  private final FitMonitor monitor =
      new FitMonitor(this, EnumSet.of(Phase.READING, Phase.ENCODING), 5, clock::get);
  private volatile boolean cancelled;
  private volatile boolean jobsCancelled;

  @Override
  public void phaseStarted(Phase phase, double shareDone, double seconds) {
    shares.add(shareDone);
  }

  @Override
  public boolean isCancelled() {
    return cancelled;
  }

  @Override
  public void cancel() {
    jobsCancelled = true;
  }

  @Override
  public Runnable handOver(Runnable task) {
    return task;
  }

  private void run(Runnable fit) {
    monitor.run(
        () -> {
          fit.run();
          return "model";
        });
  }

  private void pass(int seconds) {
    clock.addAndGet(seconds * 1_000_000_000L);
  }

  @Test
  void aRepeatedPhaseAddsUpItsTimeAndNeverLowersTheShare() {
    run(
        () -> {
          pass(1);
          Phase.ENCODING.start();
          pass(2);
          Phase.READING.start();
          pass(4);
        });
    assertEquals(Map.of(Phase.READING, 5.0, Phase.ENCODING, 2.0), monitor.seconds());
    assertEquals(List.of(0.0, 0.75, 0.77, 1.0), shares);
  }

  @Test
  void aLoopStopsAtItsShareOfTheTimeThatIsLeft() {
    run(
        () -> {
          pass(1);
          Deadline.within(
              0.5,
              () -> {
                pass(1);
                assertFalse(Cores.isOutOfTime("the search"));
                pass(1);
                assertTrue(Cores.isOutOfTime("the search"));
                return 0;
              });
          assertFalse(Cores.isOutOfTime("the solve"));
          assertEquals(List.of("the rest of the search"), Deadline.skipped());
        });
    assertFalse(Cores.isOutOfTime("work with no limit"));
  }

  @Test
  void aLateStageIsAbandonedAndTheStageAroundItIsKept() {
    run(
        () -> {
          Optional<String> outer =
              Deadline.attempt(
                  "the outer stage",
                  () ->
                      "kept "
                          + Deadline.attempt(
                                  "the inner stage",
                                  () -> {
                                    Cores.forEach(
                                        1000, false, step -> clock.addAndGet(100_000_000));
                                    return "both";
                                  })
                              .orElse("one"));
          assertEquals(Optional.of("kept one"), outer);
          assertEquals(List.of("the inner stage"), Deadline.skipped());
        });
    assertTrue(clock.get() < 5e9);
  }

  @Test
  void aCancellationIsNotTakenForLateness() {
    assertThrows(
        CancellationException.class,
        () ->
            run(
                () ->
                    Deadline.attempt(
                        "a stage",
                        () -> {
                          pass(10);
                          cancelled = true;
                          Cores.checkCancelled();
                          return 0;
                        })));
    assertEquals(List.of(), monitor.skipped());
  }

  @Test
  void noTaskStartsAfterACancellation() {
    AtomicInteger started = new AtomicInteger();
    assertThrows(
        CancellationException.class,
        () ->
            run(
                () ->
                    Cores.forEach(
                        100_000,
                        true,
                        task -> {
                          started.incrementAndGet();
                          cancelled = true;
                        })));
    assertTrue(started.get() <= Runtime.getRuntime().availableProcessors());
  }

  @Test
  void anInterruptOfTheWaitingCallerReachesAHelper() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1);
    Thread caller = Thread.currentThread();
    Phaser bothStarted = new Phaser(2);
    assertThrows(
        CancellationException.class,
        () ->
            run(
                () ->
                    Cores.forEach(
                        2,
                        true,
                        task -> {
                          bothStarted.arriveAndAwaitAdvance();
                          assertSame(monitor, FitMonitor.current().orElseThrow());
                          if (!Thread.currentThread().equals(caller)) {
                            caller.interrupt();
                            while (true) {
                              Cores.checkCancelled();
                            }
                          }
                        })));
    assertTrue(monitor.wasInterrupted() && jobsCancelled);
  }

  @Test
  void nestedCallsFinishAndPassOnAFailureUnchanged() {
    AtomicInteger leaves = new AtomicInteger();
    Cores.forEach(20, true, i -> Cores.forEach(30, true, j -> leaves.incrementAndGet()));
    assertEquals(600, leaves.get());
    IllegalStateException failure = new IllegalStateException();
    assertSame(
        failure,
        assertThrows(
            IllegalStateException.class,
            () ->
                Cores.forEach(
                    8,
                    true,
                    i -> {
                      throw failure;
                    })));
  }
}
