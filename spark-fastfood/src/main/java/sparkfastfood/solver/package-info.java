/** Internal: fits weights, given only a way to make one pass over the rows. */
@NullMarked
package sparkfastfood.solver;

import org.jspecify.annotations.NullMarked;
