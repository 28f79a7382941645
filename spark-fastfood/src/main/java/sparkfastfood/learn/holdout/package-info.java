/** Internal: which rows validate a fit's choices, and the tests that decide them. */
@NullMarked
package sparkfastfood.learn.holdout;

import org.jspecify.annotations.NullMarked;
