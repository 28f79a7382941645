/** Internal: projections of a row on random directions. */
@NullMarked
package sparkfastfood.projection;

import org.jspecify.annotations.NullMarked;
