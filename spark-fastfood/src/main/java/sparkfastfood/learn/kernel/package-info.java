/** Internal: choosing the kernel's scale and penalty, and fitting its weights. */
@NullMarked
package sparkfastfood.learn.kernel;

import org.jspecify.annotations.NullMarked;
