/** Internal: the HTML and SVG that a report is made of. */
@NullMarked
package sparkfastfood.ml.report;

import org.jspecify.annotations.NullMarked;
