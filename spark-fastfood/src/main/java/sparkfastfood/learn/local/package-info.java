/** Internal: small local models, fitted to the global model's residuals. */
@NullMarked
package sparkfastfood.learn.local;

import org.jspecify.annotations.NullMarked;
