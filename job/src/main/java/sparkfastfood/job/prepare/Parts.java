package sparkfastfood.job.prepare;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaRDD;

/**
 * Brings a small result from each partition to the driver. They travel as bytes, since Kryo cannot
 * handle records.
 */
final class Parts {
  private Parts() {}

  static <R, T extends Serializable> List<T> of(
      JavaRDD<R> rows, org.apache.spark.api.java.function.Function<Iterator<R>, T> summary) {
    return rows
        .mapPartitions(part -> List.of(SerializationUtils.serialize(summary.call(part))).iterator())
        .collect()
        .stream()
        .map(Parts::<T>read)
        .toList();
  }

  /** Called from here, the stream looks for classes in the job's own jar. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The caller wrote it.
  static <T> T read(byte[] bytes) {
    try {
      return (T) new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
    } catch (IOException | ClassNotFoundException impossible) {
      throw new IllegalStateException("The job cannot read what it wrote.", impossible);
    }
  }
}
