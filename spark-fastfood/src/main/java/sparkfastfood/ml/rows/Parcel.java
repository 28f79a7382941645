package sparkfastfood.ml.rows;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;

/** Carries a value by Java serialization even under Kryo, which cannot handle records. */
@DefaultSerializer(JavaSerializer.class)
public final class Parcel<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final T value;

  private Parcel(T value) {
    this.value = value;
  }

  /** {@code treeAggregate}, for functions that change their first argument and return it. */
  public static <E, T extends Serializable> T aggregate(
      JavaRDD<E> elements, T zero, Function2<T, E, T> add, Function2<T, T, T> merge) {
    return elements.treeAggregate(
            new Parcel<>(zero),
            (parcel, element) -> new Parcel<>(add.call(parcel.value, element)),
            (left, right) -> new Parcel<>(merge.call(left.value, right.value)))
        .value;
  }
}
