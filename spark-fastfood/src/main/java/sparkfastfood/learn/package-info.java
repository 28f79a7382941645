/** Internal: the order of a fit. Each part has its subpackage. */
@NullMarked
package sparkfastfood.learn;

import org.jspecify.annotations.NullMarked;
