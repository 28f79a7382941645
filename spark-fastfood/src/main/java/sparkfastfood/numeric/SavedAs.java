package sparkfastfood.numeric;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The name of a record component, an enum constant or a sealed interface's class in a saved model.
 * Java's name may change freely. This one is part of the saved format, and never changes.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.TYPE})
public @interface SavedAs {
  String value();

  /** Whether an earlier format lacks the component, which is then null, 0, false or empty. */
  boolean optional() default false;
}
