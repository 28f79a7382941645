/** Internal: the ways in which numbers, dates and categories are spelt. */
@NullMarked
package sparkfastfood.table.text;

import org.jspecify.annotations.NullMarked;
