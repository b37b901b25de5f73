package irls.spark.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import irls.spark.io.result.Folder;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An HTML page that needs no other file and runs no script. All text given to it is escaped. */
final class Page {
  private static final String STYLE =
      """
      body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff;
             max-width: 1480px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
      h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em; }
      img { max-width: 100%; }
      figure { display: inline-block; margin: 0 1em 1em 0; }
      div { overflow-x: auto; }
      table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
      th, td { padding: 0.2em 0.9em 0.2em 0; text-align: left; border-bottom: 1px solid #e4e4e4; }
      """;

  private final String title;
  private final StringBuilder body = new StringBuilder();
  private final Map<String, String> charts = new LinkedHashMap<>();

  Page(String title) {
    this.title = title;
    element("h1", title);
  }

  void heading(String text) {
    element("h2", text);
  }

  void paragraph(String text) {
    element("p", text);
  }

  void table(List<String> header, List<? extends List<?>> rows) {
    body.append("<div><table>\n<tr>");
    header.forEach(name -> element("th", name));
    for (List<?> row : rows) {
      body.append("</tr>\n<tr>");
      row.forEach(value -> element("td", text(value)));
    }
    body.append("</tr>\n</table></div>\n");
  }

  /** Shows a chart, which is also saved as charts/KIND-N.svg. */
  void chart(String kind, Chart chart) {
    String svg = chart.svg();
    long number = 1 + charts.keySet().stream().filter(name -> name.startsWith(kind + "-")).count();
    charts.put(kind + "-" + number + ".svg", svg);
    image("image/svg+xml", svg.getBytes(UTF_8), chart.description());
  }

  void image(String type, byte[] bytes, String description) {
    body.append(
        "<figure><img alt=\"%s\" src=\"data:%s;base64,%s\"></figure>\n"
            .formatted(escapeHtml4(description), type, Base64.getEncoder().encodeToString(bytes)));
  }

  void writeTo(Folder folder) {
    folder.child("charts").delete();
    charts.forEach(folder.child("charts")::writeText);
    folder.replaceText(
        Report.FILE,
        """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <title>%s</title>
        <style>
        %s</style>
        %s</html>
        """
            .formatted(escapeHtml4(title), STYLE, body));
  }

  /** Writes a double with four digits, and null as nothing. */
  static String text(Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      BigDecimal rounded = new BigDecimal(number).round(new MathContext(4)).stripTrailingZeros();
      double size = Math.abs(number);
      return size == 0 || (size >= 1e-3 && size < 1e7)
          ? rounded.toPlainString()
          : String.format(Locale.ROOT, "%.2e", number);
    }
    return value == null ? "" : value.toString();
  }

  private void element(String tag, String text) {
    body.append('<')
        .append(tag)
        .append('>')
        .append(escapeHtml4(text))
        .append("</")
        .append(tag)
        .append('>');
  }
}
