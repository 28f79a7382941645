package sparkfastfood.job.prepare;

import java.io.Serializable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.util.CollectionAccumulator;

/** Counts what a filter drops, as a side effect of other passes, however often they are run. */
public final class SkippedRows {
  /** Pairs of a partition and its count. */
  private final CollectionAccumulator<long[]> reports;

  SkippedRows(SparkContext context) {
    this.reports = context.collectionAccumulator();
  }

  interface Rule extends Predicate<Row>, Serializable {}

  JavaRDD<Row> filter(JavaRDD<Row> rows, Rule keep) {
    CollectionAccumulator<long[]> sink = reports;
    return rows.mapPartitionsWithIndex(
        (partition, part) -> {
          long[] report = {partition, 0};
          sink.add(report);
          return IteratorUtils.filteredIterator(
              part,
              row -> {
                boolean kept = keep.test(row);
                report[1] += kept ? 0 : 1;
                return kept;
              });
        },
        true);
  }

  public long count() {
    return reports.value().stream()
        .collect(Collectors.toMap(report -> report[0], report -> report[1], Math::max))
        .values()
        .stream()
        .mapToLong(Long::longValue)
        .sum();
  }
}
