package sparkfastfood.learn.holdout;

/** The phases of a fit, in their usual order. A fit may skip some, and come back to others. */
public enum Phase {
  READING("reading the rows", 15),
  ENCODING("encoding the columns", 5),
  ADDITIVE("fitting the additive model", 18),
  METRIC("learning the metric", 22),
  TUNING("tuning the kernel", 11),
  FITTING("fitting the kernel model", 8),
  LOCAL_MODELS("fitting local models", 16),
  SUMMARY("summarising the model", 5),
  DONE("done", 0);

  private final String description;
  private final int typicalPercent;

  Phase(String description, int typicalPercent) {
    this.description = description;
    this.typicalPercent = typicalPercent;
  }

  /** Tells the running fit's monitor, if there is one. A cancelled fit stops here. */
  public void start() {
    FitMonitor.current().ifPresent(monitor -> monitor.start(this));
  }

  public String description() {
    return description;
  }

  /** Its rough share of the time of a table's fit. */
  int typicalPercent() {
    return typicalPercent;
  }
}
