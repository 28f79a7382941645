package sparkfastfood.learn;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.collections4.IteratorUtils;
import sparkfastfood.learn.additive.DesignBlock;
import sparkfastfood.learn.additive.DesignRows;
import sparkfastfood.learn.additive.KeyCounter;
import sparkfastfood.learn.additive.LocalRows;
import sparkfastfood.learn.additive.RowSummary;
import sparkfastfood.learn.holdout.TableInstance;
import sparkfastfood.learn.local.LeafWork;
import sparkfastfood.linalg.Cores;
import sparkfastfood.model.Task;
import sparkfastfood.solver.problem.Instance;
import sparkfastfood.solver.problem.TrainingData;

/** A table whose rows are all in this JVM. */
record LocalTable(List<TableInstance> rows, List<TableInstance> sample, LabelTotals totals)
    implements TrainingSet {
  @Override
  public TrainingSet view(RowMapper mapper, List<TableInstance> sampled) {
    return new LocalTable(
        rows.stream().map(mapper::apply).filter(Objects::nonNull).toList(), sampled, totals);
  }

  @Override
  public DesignRows design(Task task, DesignBlock.Maker maker) {
    return LocalRows.of(task, maker, rows);
  }

  @Override
  public <S extends Serializable> S summarise(RowSummary<S> summary) {
    return Cores.inParts(rows, part -> summary.of(part.iterator())).stream()
        .reduce(summary::merge)
        .orElseThrow();
  }

  @Override
  public List<KeyCounter.KeyCounts> countKeys(KeyCounter counter) {
    return IteratorUtils.toList(counter.count(rows.iterator())).stream()
        .collect(Collectors.groupingBy(KeyCounter.KeyCounts::bucket))
        .entrySet()
        .stream()
        .flatMap(
            bucket -> counter.mostFrequent(bucket.getKey(), bucket.getValue().iterator()).stream())
        .toList();
  }

  @Override
  public long maxResultBytes() {
    return Long.MAX_VALUE;
  }

  @Override
  public Instances instances(
      InstanceEncoder instanceEncoder, List<Instance> sampled, boolean labelsAreClasses) {
    List<Instance> all =
        rows.size() == sampled.size() ? sampled : Cores.each(rows, instanceEncoder::encode);
    TrainingData whole = TrainingData.whole(all, labelsAreClasses);
    return new Instances(
        new TrainingData(
            whole.rows(), whole.summary(), sampled, all.size() == sampled.size(), all.size()),
        LeafWork.local(all),
        () -> {});
  }
}
