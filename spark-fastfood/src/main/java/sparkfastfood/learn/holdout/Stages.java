package sparkfastfood.learn.holdout;

import org.slf4j.Marker;
import org.slf4j.MarkerFactory;

/**
 * Markers on the log lines that start each stage of a fit, by which a program can show progress.
 */
public final class Stages {
  public static final Marker ENCODING = MarkerFactory.getMarker("encoding");
  public static final Marker ADDITIVE = MarkerFactory.getMarker("additive");
  public static final Marker METRIC = MarkerFactory.getMarker("metric");
  public static final Marker TUNING = MarkerFactory.getMarker("tuning");
  public static final Marker FITTING = MarkerFactory.getMarker("fitting");
  public static final Marker LOCAL_MODELS = MarkerFactory.getMarker("cells");

  private Stages() {}
}
