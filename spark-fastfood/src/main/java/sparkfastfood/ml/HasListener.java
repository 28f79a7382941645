package sparkfastfood.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import sparkfastfood.ml.param.CheckedParams;

/**
 * An estimator whose fits can be watched. The listener is a Param, so that it follows the copies
 * that a {@code Pipeline} or a {@code CrossValidator} makes.
 *
 * @param <T> the estimator, so that calls chain
 */
public interface HasListener<T> extends Params {
  default Param<FitListener> listener() {
    return new Param<>(
        this,
        "listener",
        "A FitListener, which hears each phase of a fit and the share that is done. Java only, and not saved.");
  }

  default T setListener(FitListener value) {
    return CheckedParams.set(this, listener(), value);
  }
}
