package sparkfastfood.solver.problem;

import java.util.List;
import sparkfastfood.kernel.FeatureMap;
import sparkfastfood.kernel.MapSettings;
import sparkfastfood.linalg.Cores;
import sparkfastfood.numeric.HashSample;
import sparkfastfood.numeric.SampleStatistics;

/**
 * The training rows, with their totals and a sample of them in this JVM.
 *
 * @param distinctRows an estimate, unless the sample is complete
 */
public record TrainingData(
    TrainingRows rows,
    DataSummary summary,
    List<Instance> sample,
    boolean sampleIsComplete,
    double distinctRows) {
  /** The most rows that tuning and the preconditioner look at. */
  public static final int SAMPLE_ROWS = 1 << 16;

  /** Data that is all in this JVM. */
  public static TrainingData of(List<Instance> instances, boolean labelsAreClasses, long seed) {
    List<Instance> hashed = instances.stream().map(instance -> instance.hashed(seed)).toList();
    HashSample<Instance> sample = Instance.newSample(SAMPLE_ROWS);
    hashed.forEach(instance -> instance.addTo(sample));
    return new TrainingData(
        TrainingRows.of(hashed),
        summarise(hashed, labelsAreClasses),
        Instance.of(sample),
        sample.isComplete(),
        sample.distinct());
  }

  /**
   * Wraps rows that are few enough to be their own sample. They must be in the order of their keys.
   */
  public static TrainingData whole(List<Instance> instances, boolean labelsAreClasses) {
    return new TrainingData(
        TrainingRows.of(instances),
        summarise(instances, labelsAreClasses),
        instances,
        true,
        instances.size());
  }

  private static DataSummary summarise(List<Instance> instances, boolean labelsAreClasses) {
    DataSummary summary = new DataSummary(labelsAreClasses);
    instances.forEach(summary::add);
    return summary;
  }

  /** Each row changed in a way that leaves the totals near enough as they are. */
  public TrainingData mapped(InstanceMap change) {
    return new TrainingData(
        rows.mapped(change), summary, Cores.each(sample, change), sampleIsComplete, distinctRows);
  }

  public List<Instance> sample(long maxRows) {
    return sample.subList(0, (int) Math.min(maxRows, sample.size()));
  }

  /** Draws a map for this data, refusing it if the data would overflow. */
  public FeatureMap<?> draw(MapSettings settings) {
    FeatureMap<?> map =
        FeatureMap.drawCentred(settings, Instance.rows(sample(SampleStatistics.ROWS)));
    map.requireNorm(summary.largestNorm());
    return map;
  }
}
