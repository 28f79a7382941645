package sparkfastfood.ml;

import com.esotericsoftware.kryo.Kryo;
import org.apache.spark.serializer.KryoRegistrator;
import sparkfastfood.ml.store.JavaSerialized;

/**
 * Name this in {@code spark.kryo.registrator} where {@code spark.kryo.registrationRequired} is on.
 */
public final class FastfoodKryoRegistrator implements KryoRegistrator {
  @Override
  public void registerClasses(Kryo kryo) {

    kryo.register(JavaSerialized.class);
  }
}
