/** Internal: what a fit is given: its rows, its task and its loss. */
@NullMarked
package sparkfastfood.solver.problem;

import org.jspecify.annotations.NullMarked;
