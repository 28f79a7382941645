/** Tells the user the result. */
@NullMarked
package sparkfastfood.job.report;

import org.jspecify.annotations.NullMarked;
