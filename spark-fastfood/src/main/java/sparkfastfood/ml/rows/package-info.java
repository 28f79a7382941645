/** Internal: turns DataFrames into rows, and makes passes over them. */
@NullMarked
package sparkfastfood.ml.rows;

import org.jspecify.annotations.NullMarked;
