package sparkfastfood.ml.report;

import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.StringEscapeUtils;

/**
 * The pieces of a page that has no script and loads nothing. Users' text must be escaped first,
 * except in a table.
 */
public final class Html {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <style>
      body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 66rem; margin: 1.5rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
      h1 { font-size: 1.5rem; margin: 0; } h2 { font-size: 1.2rem; margin: 2rem 0 0; } h3 { font-size: 1rem; margin: 1rem 0 0; }
      p { color: #55606e; margin: .2rem 0 .6rem; } ul { padding-left: 1.2rem; }
      table { border-collapse: collapse; } th, td { padding: .25rem .6rem .25rem 0; text-align: left; vertical-align: top; }
      .facts { width: 100%; table-layout: fixed; } .facts th { width: 32%; font-weight: 600; } section .facts th { width: 55%; } .facts tr { border-top: 1px solid #e3e7ec; }
      .scores { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .7rem; margin-top: 1rem; }
      .scores div { background: #eef4fa; border-radius: .5rem; padding: .6rem .9rem; color: #55606e; } .scores strong { display: block; font-size: 1.6rem; color: #14507f; }
      .panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(19rem, 100%), 1fr)); gap: 0 1.5rem; } section { min-width: 0; overflow-x: auto; }
      .bars { display: grid; grid-template-columns: fit-content(45%) 1fr auto; gap: .25rem .6rem; align-items: center; max-width: 44rem; }
      .bars u { display: block; height: .9rem; min-width: 1px; background: #1f6fb5; border-radius: 2px; } .bars em { font-style: normal; text-align: right; white-space: nowrap; }
      .matrix td, .matrix th { text-align: right; border: 1px solid #dde2e8; padding: .25rem .5rem; min-width: 2.2rem; } .matrix td { white-space: nowrap; }
      svg { width: 100%; max-width: 30rem; font-size: 13px; } circle { fill: #1f6fb5; fill-opacity: .45; }
      .grid { stroke: #e3e7ec; } .ideal { stroke: #c2410c; stroke-dasharray: 5 4; } .curve { stroke: #1f6fb5; stroke-width: 2; fill: none; }
      </style>
      """;

  private static final int LONGEST_NAME = 120;

  private Html() {}

  public static String escape(String text) {
    return StringEscapeUtils.escapeHtml4(
        text.replaceAll("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069]", " "));
  }

  /** A user's name for something, cut to a length that leaves the page readable. */
  public static String name(String text) {
    return escape(StringUtils.abbreviate(text, LONGEST_NAME));
  }

  /** The title and the body are HTML. */
  public static String page(String title, String body) {
    return HEAD + "<title>%s</title>\n<h1>%s</h1>\n%s</html>\n".formatted(title, title, body);
  }

  public static String heading(String text, String explanation) {
    return "<h2>%s</h2><p>%s</p>\n".formatted(text, explanation);
  }

  public static String panels(String sections) {
    return "<div class=\"panels\">\n" + sections + "</div>\n";
  }

  public static String table(Map<String, String> rows) {
    return rows.entrySet().stream()
        .map(
            row ->
                "<tr><th>%s</th><td>%s</td></tr>"
                    .formatted(name(row.getKey()), escape(row.getValue())))
        .collect(Collectors.joining("\n", "<table class=\"facts\">", "</table>\n"));
  }

  public static String section(String heading, String explanation, String body) {
    return "<section><h3>%s</h3><p>%s</p>%s</section>\n".formatted(heading, explanation, body);
  }
}
