/** Puts outputs in place without losing anything. */
@NullMarked
package sparkfastfood.job.write;

import org.jspecify.annotations.NullMarked;
