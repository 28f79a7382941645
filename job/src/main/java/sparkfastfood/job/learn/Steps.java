package sparkfastfood.job.learn;

import org.slf4j.Marker;
import org.slf4j.MarkerFactory;

/** Markers on the log lines that start the job's own stages, beside those of the library's. */
public final class Steps {
  public static final Marker READING = MarkerFactory.getMarker("reading");
  public static final Marker ENCODING = MarkerFactory.getMarker("encoding");
  public static final Marker SCORING = MarkerFactory.getMarker("scoring");
  public static final Marker WRITING = MarkerFactory.getMarker("writing");

  private Steps() {}
}
