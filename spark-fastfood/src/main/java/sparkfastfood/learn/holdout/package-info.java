/** Internal: which rows judge a fit's choices, and how they decide. */
@NullMarked
package sparkfastfood.learn.holdout;

import org.jspecify.annotations.NullMarked;
