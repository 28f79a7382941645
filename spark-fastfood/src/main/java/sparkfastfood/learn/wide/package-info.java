/** Internal: the kernel and the linear model for wide vectors, such as embeddings and text. */
@NullMarked
package sparkfastfood.learn.wide;

import org.jspecify.annotations.NullMarked;
