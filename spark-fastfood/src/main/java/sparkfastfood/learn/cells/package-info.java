/** Internal: small local models of what the global one leaves. */
@NullMarked
package sparkfastfood.learn.cells;

import org.jspecify.annotations.NullMarked;
