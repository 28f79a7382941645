/** The commands of the ready-made job. */
@NullMarked
package sparkfastfood.job;

import org.jspecify.annotations.NullMarked;
