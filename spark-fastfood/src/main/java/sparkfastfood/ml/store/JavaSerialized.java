package sparkfastfood.ml.store;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/** Carries a value by Java serialization even under Kryo, which cannot handle records. */
@DefaultSerializer(JavaSerializer.class)
public final class JavaSerialized<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  static {
    // Whatever does any work, on the driver or an executor, has sent or been sent one of these.
    SimdNotice.give();
  }

  private final T value;

  public JavaSerialized(T value) {
    this.value = value;
  }

  public T value() {
    return value;
  }
}
