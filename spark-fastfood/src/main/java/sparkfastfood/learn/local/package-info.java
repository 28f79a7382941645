/** Internal: small local models of what the global one leaves. */
@NullMarked
package sparkfastfood.learn.local;

import org.jspecify.annotations.NullMarked;
