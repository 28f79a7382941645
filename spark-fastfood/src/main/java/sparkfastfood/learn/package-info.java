/** What a learner chooses from the data: σ, λ and the cells. */
@NullMarked
package sparkfastfood.learn;

import org.jspecify.annotations.NullMarked;
