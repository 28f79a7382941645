package sparkfastfood.ml.rows;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;
import sparkfastfood.numeric.Batches;
import sparkfastfood.numeric.SplitMix64;

/** Items of one kind, packed into blocks for Spark to cache. */
interface Blocks<T> extends Serializable {
  int BLOCK_BYTES = 1 << 17;

  void write(T item, Packing out);

  T read(ByteBuffer in);

  /** Of the item's content. */
  long hash(T item);

  /**
   * The items as blocks, in at least one partition for each core: a gzipped file is one partition,
   * and would leave every other core idle on every pass. An item goes by its hash, so it lands in
   * the same place however often it is computed. Under {@code repartition} it would not, and Spark
   * would answer a lost executor by aborting the job.
   */
  default JavaRDD<byte[]> pack(JavaRDD<T> items) {
    int cores = items.context().defaultParallelism();
    int targets = items.getNumPartitions() < cores ? cores : 1;
    JavaPairRDD<Integer, byte[]> blocks = items.mapPartitionsToPair(part -> pack(part, targets));
    return (targets == 1 ? blocks : blocks.partitionBy(new HashPartitioner(targets))).values();
  }

  private Iterator<Tuple2<Integer, byte[]>> pack(Iterator<T> items, int targets) {
    List<Packing> open = Stream.generate(Packing::new).limit(targets).toList();
    return Batches.of(
        items,
        () -> {
          Packing last;
          do {
            T item = items.next();
            last =
                open.get(targets == 1 ? 0 : Math.floorMod(SplitMix64.hash(hash(item), 1), targets));
            write(item, last);
          } while (last.size() < BLOCK_BYTES && items.hasNext());
          return IntStream.range(0, targets)
              .filter(t -> open.get(t).size() >= (items.hasNext() ? BLOCK_BYTES : 1))
              .mapToObj(t -> new Tuple2<>(t, open.get(t).take()))
              .toList();
        });
  }

  default JavaRDD<T> unpack(JavaRDD<byte[]> blocks) {
    return blocks.flatMap(block -> unpack(block).iterator());
  }

  default List<T> unpack(byte[] block) {
    List<T> items = new ArrayList<>();
    for (ByteBuffer in = Packing.open(block); in.hasRemaining(); ) {
      items.add(read(in));
    }
    return items;
  }
}
