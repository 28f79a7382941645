package sparkfastfood.job.prepare;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import sparkfastfood.job.read.Table;

/**
 * A table's rows on the executors' disks, so that its files are read once. Each row knows its
 * position.
 */
@SuppressWarnings("EnumOrdinal") // The tags live only as long as the run.
public final class RowCache implements AutoCloseable {
  private static final int BLOCK_BYTES = 1 << 18;

  /** Partitions are taken together up to about this many rows. */
  private static final int ROWS_PER_TASK = 20_000;

  /** A row's cells, and its position in the table from 0. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Numbered(long position, @Nullable Object[] cells) {}

  private enum Tag {
    NULL,
    TEXT,
    DOUBLE,
    OTHER,
    END
  }

  private final JavaRDD<byte[]> cached;
  private final JavaRDD<Numbered> rows;

  /** Reads the table. */
  public RowCache(Table table) {
    this.cached =
        table
            .rows()
            .mapPartitions(RowCache::pack)
            .setName("Fastfood input rows")
            .persist(StorageLevel.DISK_ONLY());
    List<long[]> counts =
        cached
            .mapPartitions(
                blocks -> {
                  long[] count = {0};
                  blocks.forEachRemaining(block -> count[0] += ByteBuffer.wrap(block).getLong());
                  return List.of(count).iterator();
                })
            .collect();
    long[] starts = new long[counts.size() + 1];
    for (int i = 0; i < counts.size(); i++) {
      starts[i + 1] = starts[i] + counts.get(i)[0];
    }
    JavaRDD<byte[]> placed =
        cached.mapPartitionsWithIndex(
            (partition, blocks) -> place(blocks, starts[partition]), true);
    int cores = cached.context().defaultParallelism();
    int tasks = (int) Math.max(1, starts[counts.size()] / ROWS_PER_TASK);
    // A gzipped file is one partition, and would leave the other cores idle.
    JavaRDD<byte[]> spread =
        counts.size() < Math.min(cores, 2 * tasks) && starts[counts.size()] > ROWS_PER_TASK / 2
            ? placed.repartition(cores)
            : placed.coalesce(Math.max(cores, tasks));
    int width = table.schema().size();
    this.rows = spread.flatMap(block -> unpack(block, width));
  }

  public JavaRDD<Numbered> rows() {
    return rows;
  }

  /**
   * A block starts with its count of rows, which {@link #place} replaces with the first one's
   * position.
   */
  private static Iterator<byte[]> pack(Iterator<Row> rows) {
    return Stream.generate(() -> rows.hasNext() ? nextBlock(rows) : new byte[0])
        .takeWhile(block -> block.length > 0)
        .iterator();
  }

  private static byte[] nextBlock(Iterator<Row> rows) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(new byte[Long.BYTES]);
    long count = 0;
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      for (; bytes.size() < BLOCK_BYTES && rows.hasNext(); count++) {
        Row row = rows.next();
        for (int i = 0; i < row.size(); i++) {
          write(row.get(i), out);
        }
      }
      out.write(Tag.END.ordinal());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return ByteBuffer.wrap(bytes.toByteArray()).putLong(0, count).array();
  }

  /** Text and doubles skip Java's serialization of objects, which takes several times as long. */
  private static void write(@Nullable Object cell, ObjectOutputStream out) throws IOException {
    if (cell == null) {
      out.write(Tag.NULL.ordinal());
    } else if (cell instanceof String text && text.length() < Short.MAX_VALUE / 2) {
      out.write(Tag.TEXT.ordinal());
      out.writeUTF(text);
    } else if (cell instanceof Double number) {
      out.write(Tag.DOUBLE.ordinal());
      out.writeDouble(number);
    } else {
      out.write(Tag.OTHER.ordinal());
      out.writeObject(cell);
    }
  }

  private static Iterator<byte[]> place(Iterator<byte[]> blocks, long start) {
    long[] next = {start};
    return IteratorUtils.transformedIterator(
        blocks,
        block -> {
          byte[] placed = ByteBuffer.wrap(block.clone()).putLong(0, next[0]).array();
          next[0] += ByteBuffer.wrap(block).getLong();
          return placed;
        });
  }

  private static Iterator<Numbered> unpack(byte[] block, int width)
      throws IOException, ClassNotFoundException {
    Tag[] tags = Tag.values();
    long first = ByteBuffer.wrap(block).getLong();
    List<Numbered> rows = new ArrayList<>();
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(block, Long.BYTES, block.length))) {
      Object[] cells = new Object[width];
      int filled = 0;
      for (Tag tag = tags[in.read()]; tag != Tag.END; tag = tags[in.read()]) {
        cells[filled++] =
            tag == Tag.TEXT
                ? in.readUTF()
                : tag == Tag.DOUBLE
                    ? (Object) in.readDouble()
                    : tag == Tag.OTHER ? in.readObject() : null;
        if (filled == width) {
          rows.add(new Numbered(first + rows.size(), cells));
          cells = new Object[width];
          filled = 0;
        }
      }
    }
    return rows.iterator();
  }

  @Override
  public void close() {
    if (!cached.context().isStopped()) {
      cached.unpersist(false);
    }
  }
}
