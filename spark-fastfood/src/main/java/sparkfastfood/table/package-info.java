/** Internal: infers the types of columns, parses their values, and encodes them as features. */
@NullMarked
package sparkfastfood.table;

import org.jspecify.annotations.NullMarked;
