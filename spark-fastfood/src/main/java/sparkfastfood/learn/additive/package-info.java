/** Internal: choosing the additive part's terms and penalties, and cross-fitting it. */
@NullMarked
package sparkfastfood.learn.additive;

import org.jspecify.annotations.NullMarked;
