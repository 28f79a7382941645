/** Internal: the saved form of each model, in every format version. */
@NullMarked
package sparkfastfood.model.saved;

import org.jspecify.annotations.NullMarked;
