/** Internal: declares and checks Params. */
@NullMarked
package sparkfastfood.ml.param;

import org.jspecify.annotations.NullMarked;
