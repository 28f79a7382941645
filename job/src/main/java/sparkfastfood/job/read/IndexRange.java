package sparkfastfood.job.read;

import java.io.Serializable;

/** A LIBSVM file's feature numbers: from 0 or 1 to the highest. */
public record IndexRange(int first, int last) implements Serializable {}
