package sparkfastfood.job.read;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.util.CollectionAccumulator;

/** Counts the lines that one task skipped or found ambiguous, for the driver to add up. */
final class Remarks {
  /**
   * @param format takes the count over all tasks, and the first example
   * @param piece so that one which is read twice counts once
   */
  record FileRemark(String format, String piece, long count, String example)
      implements Serializable {
    private FileRemark plus(FileRemark later) {
      return new FileRemark(format, piece, count + later.count, example);
    }
  }

  private final Map<String, FileRemark> found = new HashMap<>();
  private final String piece;

  Remarks(String piece) {
    this.piece = piece;
  }

  void add(String format, long count, String example) {
    found.merge(format, new FileRemark(format, piece, count, example), FileRemark::plus);
  }

  void sendTo(CollectionAccumulator<FileRemark> all) {
    found.values().forEach(all::add);
    found.clear();
  }

  static List<String> describe(CollectionAccumulator<FileRemark> all) {
    Map<String, FileRemark> sums = new TreeMap<>();
    all.value().stream()
        .distinct()
        .sorted(Comparator.comparing(FileRemark::piece))
        .forEach(remark -> sums.merge(remark.format, remark, FileRemark::plus));
    return sums.values().stream()
        .map(sum -> sum.format.formatted(String.valueOf(sum.count), sum.example))
        .toList();
  }
}
