/** Composes and fits the stages. */
@NullMarked
package sparkfastfood.job.learn;

import org.jspecify.annotations.NullMarked;
