package sparkfastfood.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkfastfood.it.LocalSpark.jobsStartedBy;
import static sparkfastfood.it.LocalSpark.spark;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.Property;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import sparkfastfood.ml.Fastfood;
import sparkfastfood.ml.FastfoodModel;

class ScaleWarningsIT {
  private static Dataset<Row> rows(double scale) {
    return new VectorAssembler()
        .setInputCols(new String[] {"a", "b"})
        .setOutputCol("features")
        .transform(
            spark().range(0, 400, 1, 2).selectExpr(scale + " * rand(1) AS a", "rand(2) AS b"));
  }

  private static List<String> warnings(Executable work) throws Throwable {
    List<String> messages = new CopyOnWriteArrayList<>();
    AbstractAppender appender =
        new AbstractAppender("warnings", null, null, false, Property.EMPTY_ARRAY) {
          @Override
          public void append(LogEvent event) {
            messages.add(event.getMessage().getFormattedMessage());
          }
        };
    appender.start();
    Logger logger = (Logger) LogManager.getLogger(Fastfood.class);
    Level level = logger.getLevel();
    logger.addAppender(appender);
    logger.setLevel(Level.WARN);
    try {
      work.execute();
    } finally {
      logger.removeAppender(appender);
      logger.setLevel(level);
    }
    return messages;
  }

  @Test
  void aFitThatSamplesWarnsOfUnevenColumns() throws Throwable {
    Fastfood stage = new Fastfood().setNumComponents(16);
    Dataset<Row> even = rows(1);
    assertEquals(List.of(), warnings(() -> stage.fit(even).transform(even).collectAsList()));
    List<String> found = warnings(() -> stage.fit(rows(1e4)));
    assertTrue(found.size() == 1 && found.get(0).contains("scales differ"), found.toString());
  }

  @Test
  void aGivenSigmaIsCheckedDuringTransformWithNoJobOfItsOwn() throws Throwable {
    Fastfood stage = new Fastfood().setNumComponents(16).setSigma(1e-4);
    Dataset<Row> data = rows(1);
    assertEquals(0, jobsStartedBy(() -> stage.fit(data)));
    FastfoodModel model = stage.fit(data);
    List<String> found =
        warnings(() -> assertEquals(1, jobsStartedBy(model.transform(data)::collectAsList)));
    assertTrue(found.size() == 1 && found.get(0).contains("unrelated"), found.toString());
  }
}
