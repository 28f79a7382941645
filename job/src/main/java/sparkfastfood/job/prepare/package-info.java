/** Decides what becomes of each column and row. */
@NullMarked
package sparkfastfood.job.prepare;

import org.jspecify.annotations.NullMarked;
