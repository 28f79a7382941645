/** Internal: dense products and factors. */
@NullMarked
package sparkfastfood.linalg;

import org.jspecify.annotations.NullMarked;
