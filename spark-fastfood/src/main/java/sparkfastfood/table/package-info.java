/** Internal: how one column's cells become values. */
@NullMarked
package sparkfastfood.table;

import org.jspecify.annotations.NullMarked;
