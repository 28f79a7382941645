package sparkfastfood.job.read;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.PartitionedFile;

/** A scan's partitions in the order of its files, with no shuffle. Spark puts the largest first. */
final class FileOrder extends RDD<Row> {
  private static final long serialVersionUID = 1L;

  /** These give each piece of a file a partition of its own. */
  static final Map<String, String> SETTINGS =
      Map.of(
          "spark.sql.files.maxPartitionBytes", "64m",
          "spark.sql.files.openCostInBytes", "64m",
          "spark.sql.files.maxPartitionNum", String.valueOf(Integer.MAX_VALUE));

  private record Moved(int index, Partition original) implements Partition {}

  private final RDD<Row> scan;
  private final transient Partition[] moved;

  FileOrder(JavaRDD<Row> rows, InputSource source) {
    super(rows.rdd(), rows.classTag());
    this.scan = rows.rdd();
    Map<String, Integer> ranks = new HashMap<>();
    source.files().forEach(file -> ranks.put(file.getPath().toUri().getPath(), ranks.size()));
    Comparator<PartitionedFile> order =
        Comparator.comparing(
                (PartitionedFile piece) -> ranks.getOrDefault(piece.toPath().toUri().getPath(), -1))
            .thenComparingLong(PartitionedFile::start);
    Partition[] sorted = scan.partitions().clone();
    // An extension of Spark may scan in its own way.
    if (Stream.of(sorted).allMatch(FilePartition.class::isInstance)) {
      Arrays.sort(sorted, Comparator.comparing(part -> ((FilePartition) part).files()[0], order));
    }
    this.moved =
        IntStream.range(0, sorted.length)
            .mapToObj(i -> new Moved(i, sorted[i]))
            .toArray(Partition[]::new);
  }

  @Override
  public Partition[] getPartitions() {
    return moved;
  }

  @Override
  public scala.collection.Iterator<Row> compute(Partition partition, TaskContext task) {
    return scan.iterator(((Moved) partition).original, task);
  }
}
