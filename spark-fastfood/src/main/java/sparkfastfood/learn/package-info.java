/** Internal: what is chosen from the data. */
@NullMarked
package sparkfastfood.learn;

import org.jspecify.annotations.NullMarked;
