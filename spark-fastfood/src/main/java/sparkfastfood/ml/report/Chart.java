package sparkfastfood.ml.report;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sparkfastfood.table.text.Moment;

/** A small SVG plot with labelled axes. */
public final class Chart {
  private static final int WIDTH = 400;
  private static final int HEIGHT = 280;
  private static final int LEFT = 70;
  private static final int BOTTOM = 46;
  private static final int MARGIN = 24;

  /** A range, widened to round ticks. */
  public record Axis(
      String title, double min, double max, double step, DoubleFunction<String> label) {
    public static Axis ofShares(String title) {
      return new Axis(title, 0, 1, 0.2, Chart::tickLabel);
    }

    public Axis titled(String other) {
      return new Axis(other, min, max, step, label);
    }

    /** Of instants, with three ticks since dates are long. */
    public static Axis ofTime(double first, double last, ZoneId zone) {
      boolean days = last - first > 5 * 86_400;
      return new Axis(
          "",
          first,
          last,
          (last - first) / 2,
          instant ->
              days
                  ? Moment.format(instant, zone).substring(0, 10)
                  : Moment.format(60 * Math.rint(instant / 60), zone)
                      .replaceFirst("^1970-01-01 |^\\d{4}-", ""));
    }

    public static Axis covering(String title, DoubleStream values, double leastStep) {
      var range = values.summaryStatistics();
      double span =
          Math.max(
              range.getMax() - range.getMin(), Math.max(1e-300, 1e-6 * Math.abs(range.getMax())));
      double unit = Math.pow(10, Math.floor(Math.log10(span / 6)));
      double step =
          Math.max(
              leastStep,
              DoubleStream.of(1, 2, 5, 10)
                  .map(factor -> factor * unit)
                  .filter(size -> span / size <= 6)
                  .findFirst()
                  .orElse(10 * unit));
      double min = Math.floor(range.getMin() / step) * step;
      return new Axis(
          title,
          min,
          Math.max(min + step, Math.ceil(range.getMax() / step) * step),
          step,
          Chart::tickLabel);
    }

    public double share(double value) {
      return (value - min) / (max - min);
    }

    double[] ticks() {
      return IntStream.rangeClosed(0, (int) Math.round((max - min) / step))
          .mapToDouble(i -> Math.abs(min + i * step) < 1e-9 * step ? 0 : min + i * step)
          .toArray();
    }
  }

  private final Axis across;
  private final Axis up;
  private final StringBuilder svg = new StringBuilder();

  public Chart(Axis across, Axis up) {
    this.across = across;
    this.up = up;
    for (double tick : across.ticks()) {
      line("grid", tick, up.min, tick, up.max);
      text(
          x(tick),
          HEIGHT - BOTTOM + 16,
          x(tick) > WIDTH - MARGIN - 1 && across.label.apply(tick).length() > 7 ? "end" : "middle",
          "",
          across.label.apply(tick));
    }
    for (double tick : up.ticks()) {
      line("grid", across.min, tick, across.max, tick);
      text(LEFT - 6, y(tick) + 4, "end", "", up.label.apply(tick));
    }
    text((LEFT + WIDTH - MARGIN) / 2.0, HEIGHT - 8, "middle", "", across.title);
    text(-(HEIGHT - BOTTOM + MARGIN) / 2.0, 14, "middle", " transform=\"rotate(-90)\"", up.title);
  }

  private static String tickLabel(double tick) {
    BigDecimal rounded =
        new BigDecimal(String.format(Locale.ROOT, "%.9e", tick)).stripTrailingZeros();
    return rounded.toPlainString().length() <= 8 ? rounded.toPlainString() : rounded.toString();
  }

  private double x(double value) {
    return LEFT + across.share(value) * (WIDTH - LEFT - MARGIN);
  }

  private double y(double value) {
    return HEIGHT - BOTTOM - up.share(value) * (HEIGHT - BOTTOM - MARGIN);
  }

  private void text(double x, double y, String anchor, String attributes, String text) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\"%s>%s</text>",
            x,
            y,
            anchor,
            attributes,
            Html.escape(text)));
  }

  public void line(String style, double x1, double y1, double x2, double y2) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<path class=\"%s\" d=\"M%.1f %.1fL%.1f %.1f\"/>",
            style,
            x(x1),
            y(y1),
            x(x2),
            y(y2)));
  }

  /** Joins points, each an x and a y. */
  public void curve(List<double[]> points) {
    String path =
        points.stream()
            .map(point -> String.format(Locale.ROOT, "%.1f %.1f", x(point[0]), y(point[1])))
            .distinct()
            .collect(Collectors.joining("L"));
    svg.append("<path class=\"curve\" d=\"M").append(path).append("\"/>");
  }

  public void point(double atX, double atY) {
    svg.append(
        String.format(Locale.ROOT, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\"/>", x(atX), y(atY)));
  }

  public String toSvg() {
    return "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">%s</svg>"
        .formatted(WIDTH, HEIGHT, Html.escape(up.title + " against " + across.title), svg);
  }
}
