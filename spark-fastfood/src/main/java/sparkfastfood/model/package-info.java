/** Internal: what a fit gives, as immutable objects that predict. Many threads may share each. */
@NullMarked
package sparkfastfood.model;

import org.jspecify.annotations.NullMarked;
