package sparkfastfood.model.saved;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.function.Consumer;

/** An array's type by name, and its values as little-endian bytes. */
public final class ArrayBytes {
  private ArrayBytes() {}

  public static String type(Object array) {
    return array.getClass().getComponentType().getName();
  }

  public static byte[] encode(Object array) {
    if (array instanceof double[] doubles) {
      return filled(doubles.length * Double.BYTES, buffer -> buffer.asDoubleBuffer().put(doubles));
    }
    if (array instanceof float[] floats) {
      return filled(floats.length * Float.BYTES, buffer -> buffer.asFloatBuffer().put(floats));
    }
    if (array instanceof int[] ints) {
      return filled(ints.length * Integer.BYTES, buffer -> buffer.asIntBuffer().put(ints));
    }
    return (byte[]) array;
  }

  private static byte[] filled(int length, Consumer<ByteBuffer> fill) {
    byte[] bytes = new byte[length];
    fill.accept(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
    return bytes;
  }

  public static Object decode(String type, byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return switch (type) {
      case "double" -> {
        double[] doubles = new double[bytes.length / Double.BYTES];
        buffer.asDoubleBuffer().get(doubles);
        yield doubles;
      }
      case "float" -> {
        float[] floats = new float[bytes.length / Float.BYTES];
        buffer.asFloatBuffer().get(floats);
        yield floats;
      }
      case "int" -> {
        int[] ints = new int[bytes.length / Integer.BYTES];
        buffer.asIntBuffer().get(ints);
        yield ints;
      }
      default -> bytes;
    };
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError("Every JDK has SHA-256.", impossible);
    }
  }
}
