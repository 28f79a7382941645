package sparkfastfood.learn.local;

/**
 * One member of the ensemble of local models: a metric, and the trees that are grown under it.
 *
 * @param firstInput where the metric's outputs start, in the kernel's rows
 * @param endInput where they end
 */
public record Member(int firstInput, int endInput, int trees) {}
