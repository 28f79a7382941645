package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.BroadcastBlockId;
import org.junit.jupiter.api.function.Executable;

/** The session that the tests share, under Kryo with no registrator, and ways to watch it. */
public final class LocalSpark {
  public static final StructType LABELLED =
      new StructType()
          .add("features", SQLDataTypes.VectorType())
          .add("label", DataTypes.DoubleType);

  private LocalSpark() {}

  public static SparkSession spark() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.driver.maxResultSize", "128m")
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.sql.ui.explainMode", "simple")
        .config("spark.sql.warehouse.dir", "target/warehouse")
        .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
        .getOrCreate();
  }

  /** Points of the square, labelled 1 inside a disc that holds half of them. */
  public static List<Row> discRows(int count, long seed) {
    Random random = new Random(seed);
    return Stream.generate(() -> Vectors.dense(random.doubles(2, -1, 1).toArray()))
        .limit(count)
        .map(x -> RowFactory.create(x, Vectors.norm(x, 2) < 0.8 ? 1.0 : 0.0))
        .toList();
  }

  public static Dataset<Row> disc(int count, long seed) {
    return table(discRows(count, seed));
  }

  public static Dataset<Row> table(List<Row> rows) {
    return spark().createDataFrame(rows, LABELLED);
  }

  /** A column of numbers or vectors, end to end. */
  public static double[] values(Dataset<Row> data, String column) {
    return data.select(column).collectAsList().stream()
        .flatMapToDouble(
            row ->
                row.get(0) instanceof Vector vector
                    ? Arrays.stream(vector.toArray())
                    : DoubleStream.of(row.getDouble(0)))
        .toArray();
  }

  public static int jobsStartedBy(Executable work) throws Throwable {
    AtomicInteger jobs = new AtomicInteger();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onJobStart(SparkListenerJobStart start) {
            jobs.incrementAndGet();
          }
        };
    SparkContext context = spark().sparkContext();
    context.listenerBus().waitUntilEmpty();
    context.addSparkListener(listener);
    work.execute();
    context.listenerBus().waitUntilEmpty();
    context.removeSparkListener(listener);
    return jobs.get();
  }

  /** Broadcasts are numbered in order, so two marks count those made between them. */
  public static long broadcastMark() {
    return new JavaSparkContext(spark().sparkContext()).broadcast(0).id();
  }

  /** The values of the broadcasts since a mark that are still held. */
  public static List<Object> broadcastsSince(long mark) {
    var blocks = spark().sparkContext().env().blockManager();
    List<Object> values = new ArrayList<>();
    for (long id = mark + 1, end = broadcastMark(); id < end; id++) {
      var block = blocks.getLocalValues(new BroadcastBlockId(id, ""));
      if (block.isDefined()) {
        var iterator = block.get().data();
        while (iterator.hasNext()) { // Reading to the end frees the block's lock.
          values.add(iterator.next());
        }
      }
    }
    return values;
  }

  /** Asserts that the work fails with a message, at any depth, that has all the given parts. */
  public static void assertRefused(Executable work, String... parts) {
    List<String> messages =
        ExceptionUtils.getThrowableList(assertThrows(Exception.class, work)).stream()
            .map(Throwable::getMessage)
            .map(String::valueOf)
            .toList();
    assertTrue(
        messages.stream().anyMatch(message -> Stream.of(parts).allMatch(message::contains)),
        messages.toString());
  }
}
