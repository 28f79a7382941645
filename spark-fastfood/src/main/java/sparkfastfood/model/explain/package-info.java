/** Internal: what a model does with each column, and how well it does on given rows. */
@NullMarked
package sparkfastfood.model.explain;

import org.jspecify.annotations.NullMarked;
