package sparkfastfood.ml.param;

import org.jspecify.annotations.Nullable;

/**
 * Gets a uid to a Scala parent's constructor, which builds its Params and so calls {@code uid()}
 * before any field of the Java subclass is set. Make one in the arguments of {@code this(...)}.
 */
public final class UidHandover {
  private static final ThreadLocal<String> PENDING = new ThreadLocal<>();

  private final String uid;

  public UidHandover(String uid) {
    this.uid = uid;
    PENDING.set(uid);
  }

  /** Ends the handover, once the parent's constructor has run. */
  public String finish() {
    PENDING.remove();
    return uid;
  }

  /** The field's value, or the pending uid while the field is not yet set. */
  public static String uid(@Nullable String field) {
    return field != null ? field : PENDING.get();
  }
}
