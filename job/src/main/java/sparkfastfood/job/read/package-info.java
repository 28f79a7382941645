/** Reads files as tables. */
@NullMarked
package sparkfastfood.job.read;

import org.jspecify.annotations.NullMarked;
