package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.broadcastMark;
import static sparkfastfood.it.LocalSpark.broadcastsSince;
import static sparkfastfood.it.LocalSpark.disc;
import static sparkfastfood.it.LocalSpark.discRows;
import static sparkfastfood.it.LocalSpark.jobsStartedBy;
import static sparkfastfood.it.LocalSpark.spark;
import static sparkfastfood.it.LocalSpark.table;
import static sparkfastfood.it.LocalSpark.values;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodModel;

class FastfoodIT {
  private static final Vector PROBE = Vectors.dense(0.3, -0.2);

  /** No rows are needed, since the metadata gives the width. */
  private static Dataset<Row> declared(int width) {
    return spark()
        .createDataFrame(
            List.<Row>of(),
            new StructType().add(new AttributeGroup("features", width).toStructField()));
  }

  @Test
  void startsNoJobGivenSigmaAndTheWidth() throws Throwable {
    Dataset<Row> data =
        disc(50, 1)
            .repartition(2)
            .withMetadata("features", new AttributeGroup("features", 2).toMetadata());
    assertEquals(
        0,
        jobsStartedBy(() -> assertEquals(2, new Fastfood().setSigma(1).fit(data).numFeatures())));
    assertTrue(jobsStartedBy(() -> new Fastfood().fit(data)) > 0);
  }

  @Test
  void oneSeedGivesOneModelOnAnyPartitioningAndForm() {
    List<Row> rows = discRows(3000, 1);
    FastfoodModel one = new Fastfood().fit(table(rows).coalesce(1));
    FastfoodModel seven =
        new Fastfood()
            .fit(
                table(
                        rows.stream()
                            .map(row -> RowFactory.create(((Vector) row.get(0)).toSparse(), 0.0))
                            .toList())
                    .repartition(7));
    assertEquals(one.transform(PROBE), seven.transform(PROBE));
    assertNotEquals(
        one.transform(PROBE), new Fastfood().setSeed(1).fit(table(rows)).transform(PROBE));
    // The median distance in a square of side 2 is 1.024; 400 rows place it within 0.02.
    assertEquals(1.024, one.fittedSigma(), 0.08);
  }

  @Test
  void gammaIsOneOverTwiceSigmaSquared() {
    FastfoodModel model = new Fastfood().setGamma(2).setNumComponents(1 << 16).fit(declared(2));
    Vector other = Vectors.dense(0.3, 0.3);
    assertEquals(0.5, model.fittedSigma(), 1e-15);
    assertEquals(Math.exp(-0.5), model.kernelValue(PROBE, other), 1e-15);
    assertEquals(
        Math.exp(-0.5),
        model.transform(PROBE).dot(model.transform(other)),
        5 * Math.sqrt(4.5 / (1 << 15)));
  }

  @ParameterizedTest
  @CsvSource({"16, 16", "3, 4096", "1024, 1024", "1024, 1025", "1025, 16384"})
  void theBroadcastIsAtMost24BytesAFrequency(int d, int n) {
    FastfoodModel model = new Fastfood().setSigma(1).setNumComponents(2 * n).fit(declared(d));
    long mark = broadcastMark();
    Dataset<Row> output = model.transform(declared(d));
    int bytes = SerializationUtils.serialize((Serializable) broadcastsSince(mark).get(0)).length;
    assertTrue(bytes >= 16 * n && bytes <= 24 * n + 1024, bytes + " bytes");
    assertEquals(
        2 * n, AttributeGroup.fromStructField(output.schema().apply(model.getOutputCol())).size());
  }

  @Test
  void twoInstancesShareAPipeline() {
    Fastfood first = new Fastfood().setNumComponents(33);
    Fastfood second = new Fastfood().setInputCol(first.getOutputCol()).setNumComponents(10);
    PipelineModel model =
        new Pipeline().setStages(new PipelineStage[] {first, second}).fit(disc(20, 1));
    Vector expected =
        ((FastfoodModel) model.stages()[1])
            .transform(((FastfoodModel) model.stages()[0]).transform(PROBE));
    assertArrayEquals(
        expected.toArray(),
        values(
            model.transform(table(List.of(RowFactory.create(PROBE, 0.0)))), second.getOutputCol()));
  }

  @Test
  void identicalRowsOfOneValueWork() {
    FastfoodModel model =
        new Fastfood()
            .fit(
                table(
                    Collections.nCopies(
                        9, RowFactory.create(Vectors.dense(new double[] {4}), 0.0))));
    assertEquals(1, model.fittedSigma());
    assertEquals(1, Vectors.norm(model.transform(Vectors.dense(new double[] {4})), 2), 1e-12);
  }

  @Test
  void theKernelErrorIsMeasuredOnTheUsersRows() {
    Dataset<Row> data = disc(30, 1);
    FastfoodModel model = new Fastfood().setSigma(1).setNumComponents(100).fit(data);
    List<Vector> rows = discRows(30, 1).stream().map(row -> (Vector) row.get(0)).toList();
    double squares = 0;
    for (int i = 0; i < 30; i++) {
      for (Vector other : rows.subList(0, i)) {
        squares +=
            Math.pow(
                model.transform(rows.get(i)).dot(model.transform(other))
                    - Math.exp(-Vectors.sqdist(rows.get(i), other) / 2),
                2);
      }
    }
    assertEquals(435, model.kernelError(data).pairs());
    assertEquals(Math.sqrt(squares / 435), model.kernelError(data).rmse(), 1e-12);
  }
}
