package sparkfastfood.job.report;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A small SVG plot with labelled axes. */
final class Chart {
  private static final int WIDTH = 460;
  private static final int HEIGHT = 360;
  private static final int LEFT = 74;
  private static final int BOTTOM = 46;
  private static final int MARGIN = 18;

  /** A range, widened to round ticks. */
  record Axis(String title, double min, double max, double step) {
    static Axis covering(String title, DoubleStream values, double leastStep) {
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
          title, min, Math.max(min + step, Math.ceil(range.getMax() / step) * step), step);
    }

    double share(double value) {
      return (value - min) / (max - min);
    }

    double[] ticks() {
      return IntStream.rangeClosed(0, (int) Math.round((max - min) / step))
          .mapToDouble(i -> Math.rint(min / step + i) * step)
          .toArray();
    }
  }

  private final Axis across;
  private final Axis up;
  private final StringBuilder svg = new StringBuilder();

  Chart(Axis across, Axis up) {
    this.across = across;
    this.up = up;
    for (double tick : across.ticks()) {
      line("grid", tick, up.min, tick, up.max);
      text(x(tick), HEIGHT - BOTTOM + 16, "middle", "", tickLabel(tick));
    }
    for (double tick : up.ticks()) {
      line("grid", across.min, tick, across.max, tick);
      text(LEFT - 6, y(tick) + 4, "end", "", tickLabel(tick));
    }
    text((LEFT + WIDTH - MARGIN) / 2.0, HEIGHT - 8, "middle", "", across.title);
    text(-(HEIGHT - BOTTOM + MARGIN) / 2.0, 14, "middle", " transform=\"rotate(-90)\"", up.title);
  }

  private static String tickLabel(double tick) {
    BigDecimal rounded =
        new BigDecimal(String.format(Locale.ROOT, "%.7e", tick)).stripTrailingZeros();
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
            HtmlReport.escape(text)));
  }

  void line(String style, double x1, double y1, double x2, double y2) {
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

  void point(double atX, double atY) {
    svg.append(
        String.format(Locale.ROOT, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\"/>", x(atX), y(atY)));
  }

  String toSvg() {
    return "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">%s</svg>"
        .formatted(WIDTH, HEIGHT, HtmlReport.escape(up.title + " against " + across.title), svg);
  }
}
