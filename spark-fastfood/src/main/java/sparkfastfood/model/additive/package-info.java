/** Internal: the additive part of a table's model, and the terms that it sums. */
@NullMarked
package sparkfastfood.model.additive;

import org.jspecify.annotations.NullMarked;
