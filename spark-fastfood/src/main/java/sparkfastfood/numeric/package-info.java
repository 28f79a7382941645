/** Internal: loops over arrays, on the Vector API or in plain Java. */
@NullMarked
package sparkfastfood.numeric;

import org.jspecify.annotations.NullMarked;
