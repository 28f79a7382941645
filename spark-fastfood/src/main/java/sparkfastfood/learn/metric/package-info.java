/** Learns which inputs matter: the linear map that a kernel is measured through. */
@NullMarked
package sparkfastfood.learn.metric;

import org.jspecify.annotations.NullMarked;
