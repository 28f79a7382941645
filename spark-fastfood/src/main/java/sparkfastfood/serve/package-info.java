/** Predicts from an exported model, in a program that has no Spark. */
@NullMarked
package sparkfastfood.serve;

import org.jspecify.annotations.NullMarked;
