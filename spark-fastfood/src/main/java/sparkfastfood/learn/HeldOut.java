package sparkfastfood.learn;

import java.util.List;
import sparkfastfood.learn.holdout.TableInstance;

/** Rows, and the scores that a fit without them gave. */
record HeldOut(List<TableInstance> rows, List<double[]> scores) {}
