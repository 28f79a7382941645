package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import sparkfastfood.learn.metric.Workers;
import sparkfastfood.linalg.Cores;
import sparkfastfood.ml.store.JavaSerialized;

/** Runs each search as a Spark task, on state that is broadcast once. */
public record SparkWorkers(SparkContext context) implements Workers {
  @Override
  public <S extends Serializable> Session<S> share(S state) {
    JavaSparkContext spark = new JavaSparkContext(context);
    Broadcast<JavaSerialized<S>> shared = spark.broadcast(new JavaSerialized<>(state));
    return new Session<>() {
      @Override
      public <R extends Serializable> List<R> run(List<? extends Search<S, R>> searches) {
        return asTasks(spark, shared, searches);
      }

      @Override
      public void close() {
        Broadcasts.release(context, shared);
      }
    };
  }

  /** Static, so that the tasks' closure holds nothing but the broadcast. */
  private static <S extends Serializable, R extends Serializable> List<R> asTasks(
      JavaSparkContext spark,
      Broadcast<JavaSerialized<S>> shared,
      List<? extends Search<S, R>> searches) {
    List<JavaSerialized<Search<S, R>>> tasks =
        searches.stream().map(search -> new JavaSerialized<Search<S, R>>(search)).toList();
    return spark
        .parallelize(tasks, Math.max(1, tasks.size()))
        .map(
            task ->
                new JavaSerialized<>(
                    Cores.serially(() -> task.value().run(shared.value().value()))))
        .setName("Fastfood metric search")
        .collect()
        .stream()
        .map(JavaSerialized::value)
        .toList();
  }
}
