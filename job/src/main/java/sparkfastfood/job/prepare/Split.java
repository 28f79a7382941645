package sparkfastfood.job.prepare;

import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Row;
import sparkfastfood.job.read.CellParser;
import sparkfastfood.job.read.Table;

/**
 * A table's labelled rows, parted for training and testing.
 *
 * @param unlabelled counts the rows with no label, once the training rows have been read
 */
public record Split(JavaRDD<Row> training, JavaRDD<Row> test, SkippedRows unlabelled) {
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  /**
   * Multiples of the golden ratio pick the test rows by position. The share is all but exact,
   * sorted or periodic files are sampled evenly, and no form of the file changes the pick.
   */
  public static Split of(Table table, int label, double testShare) {
    CellParser parser = table.dialect().parser();
    SkippedRows unlabelled = new SkippedRows(table.rows().context());
    JavaRDD<Row> labelled =
        unlabelled.filter(table.rows(), row -> parser.text(row.get(label)) != null);
    if (testShare == 0) {
      return new Split(labelled, labelled.filter(row -> false), unlabelled);
    }
    JavaPairRDD<Row, Long> numbered = labelled.zipWithIndex();
    Function<scala.Tuple2<Row, Long>, Boolean> isTest =
        row -> (row._2() + 1) * GOLDEN_RATIO % 1 < testShare;
    return new Split(
        numbered.filter(row -> !isTest.call(row)).keys(),
        numbered.filter(isTest).keys(),
        unlabelled);
  }
}
