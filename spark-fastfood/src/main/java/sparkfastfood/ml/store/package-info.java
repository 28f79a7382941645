/** Internal: broadcasts and saves models. */
@NullMarked
package sparkfastfood.ml.store;

import org.jspecify.annotations.NullMarked;
