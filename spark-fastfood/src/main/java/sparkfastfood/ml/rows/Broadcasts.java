package sparkfastfood.ml.rows;

import java.util.function.Function;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** Broadcasts that last for one piece of work. */
final class Broadcasts {
  private Broadcasts() {}

  static <V, T> T sharing(SparkContext context, V value, Function<Broadcast<V>, T> job) {
    Broadcast<V> shared = new JavaSparkContext(context).broadcast(value);
    try {
      return job.apply(shared);
    } finally {
      release(context, shared);
    }
  }

  /** A stopped context has freed everything, and asking it would hide why it stopped. */
  static void release(SparkContext context, Broadcast<?> broadcast) {
    if (!context.isStopped()) {
      uninterrupted(broadcast::destroy);
    }
  }

  static void release(JavaRDD<?> cached) {
    if (!cached.context().isStopped()) {
      uninterrupted(() -> cached.unpersist(false));
    }
  }

  /** Spark releases nothing for a thread whose interrupt flag is set. */
  private static void uninterrupted(Runnable release) {
    boolean interrupted = Thread.interrupted();
    try {
      release.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
