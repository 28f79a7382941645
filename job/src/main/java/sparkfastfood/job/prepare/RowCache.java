package sparkfastfood.job.prepare;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkfastfood.job.read.Table;

/**
 * A table's rows on the executors' disks, so that its files are read once. Each row knows its
 * position.
 */
public final class RowCache implements AutoCloseable {
  /** Partitions are taken together up to about this many rows. */
  private static final int ROWS_PER_TASK = 20_000;

  /** A row's values, and its position in the table from 0. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Numbered(long position, @Nullable Object[] fields) {}

  private final JavaRDD<byte[]> cached;

  /** Each block under its first row's position. */
  private final JavaPairRDD<Long, byte[]> blocks;

  private final int width;

  /** Reads the table. */
  public RowCache(Table table) {
    this.width = table.schema().size();
    this.cached =
        table
            .rows()
            .mapPartitions(PackedRows::pack)
            .setName("Fastfood input rows")
            .persist(StorageLevel.DISK_ONLY());
    List<Long> counts =
        cached
            .mapPartitions(
                part -> {
                  long[] count = {0};
                  part.forEachRemaining(block -> count[0] += PackedRows.rows(block));
                  return List.of(count[0]).iterator();
                })
            .collect();
    long[] starts = new long[counts.size() + 1];
    for (int i = 0; i < counts.size(); i++) {
      starts[i + 1] = starts[i] + counts.get(i);
    }
    JavaPairRDD<Long, byte[]> placed =
        JavaPairRDD.fromJavaRDD(
            cached.mapPartitionsWithIndex(
                (partition, part) -> {
                  AtomicLong next = new AtomicLong(starts[partition]);
                  return IteratorUtils.transformedIterator(
                      part, block -> new Tuple2<>(next.getAndAdd(PackedRows.rows(block)), block));
                },
                true));
    int cores = cached.context().defaultParallelism();
    int tasks = (int) Math.max(1, starts[counts.size()] / ROWS_PER_TASK);
    // A gzipped file is one partition, and would leave the other cores idle.
    this.blocks =
        counts.size() < Math.min(cores, 2 * tasks) && starts[counts.size()] > ROWS_PER_TASK / 2
            ? placed.repartitionAndSortWithinPartitions(new ByPosition(cores))
            : placed.coalesce(Math.max(cores, Math.min(tasks, 4 * cores)));
  }

  /**
   * A block lands in the same place however often it is computed, so a lost executor costs only
   * time.
   */
  private static final class ByPosition extends org.apache.spark.Partitioner {
    private static final long serialVersionUID = 1L;
    private final int partitions;

    ByPosition(int partitions) {
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object position) {
      return new SplittableRandom((Long) position).nextInt(partitions);
    }
  }

  /**
   * With only these columns' values read, and null in the others. A column of -1 is passed over.
   */
  public JavaRDD<Numbered> rows(int... columns) {
    boolean[] wanted = new boolean[width];
    IntStream.of(columns).filter(column -> column >= 0).forEach(column -> wanted[column] = true);
    return blocks.flatMap(block -> PackedRows.unpack(block._2(), block._1(), wanted).iterator());
  }

  public JavaRDD<@Nullable Object> fields(int column) {
    return rows(column).map(row -> row.fields()[column]);
  }

  @Override
  public void close() {
    if (!cached.context().isStopped()) {
      cached.unpersist(false);
    }
  }
}
