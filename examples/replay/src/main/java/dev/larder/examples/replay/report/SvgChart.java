package dev.larder.examples.replay.report;

import static java.util.Locale.ROOT;
import static java.util.stream.Collectors.joining;

import dev.larder.examples.replay.report.Results.Point;
import dev.larder.examples.replay.report.Results.Run;
import java.util.List;

/** Draws the estimated curve as a line, and the runs that measured it as marks. */
public final class SvgChart {
  private static final int WIDTH = 760;
  private static final int HEIGHT = 460;
  private static final int LEFT = 72;
  private static final int RIGHT = WIDTH - 44;
  private static final int TOP = 112;
  private static final int BOTTOM = HEIGHT - 64;
  private static final int MAX_TITLE_LENGTH = 48;

  private static final String BLUE = "#2166ac";
  private static final String ORANGE = "#c75b12";
  private static final String INK = "#1f2328";
  private static final String GREY = "#59636e";
  private static final String GRID = "#e3e7eb";

  private final Results results;
  private final SizeAxis axis;
  private final StringBuilder svg = new StringBuilder();

  private SvgChart(Results results) {
    this.results = results;
    this.axis = SizeAxis.of(results.curve());
  }

  /** Returns a whole SVG document. */
  public static String draw(Results results) {
    return new SvgChart(results).document();
  }

  private String document() {
    drawHeading();
    drawGrid();
    drawCurve();
    List<Run> runs = results.runs().stream().filter(run -> axis.covers(run.entries())).toList();
    runs.forEach(run -> drawRun(run, runs));
    drawLegend(runs);
    return String.format(
        ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %1$d %2$d"
             role="img" font-family="Helvetica, Arial, sans-serif">
        <title>Hit ratio by cache size: %s</title>
        <rect width="%1$d" height="%2$d" fill="#fff"/>
        %s</svg>
        """,
        WIDTH,
        HEIGHT,
        escaped(results.trace()),
        svg);
  }

  private void drawHeading() {
    String trace = results.trace();
    if (trace.codePointCount(0, trace.length()) > MAX_TITLE_LENGTH) {
      trace = trace.substring(0, trace.offsetByCodePoints(0, MAX_TITLE_LENGTH)) + "…";
    }
    text(24, 36, 19, INK, "start", "Hit ratio by cache size");
    text(
        24,
        58,
        13,
        GREY,
        "start",
        String.format(ROOT, "%s, %,d requests", trace, results.requests()));
  }

  private void drawGrid() {
    for (int percent = 0; percent <= 100; percent += 20) {
      line(LEFT, y(percent), RIGHT, y(percent), percent == 0 ? GREY : GRID, 1);
      text(LEFT - 10, y(percent) + 4, 12, GREY, "end", percent + " %");
    }
    for (Point point : results.curve()) {
      double x = x(point.entries());
      line(x, BOTTOM, x, BOTTOM + 5, GREY, 1);
      text(x, BOTTOM + 20, 12, GREY, "middle", String.format(ROOT, "%,d", point.entries()));
    }
    text((LEFT + RIGHT) / 2.0, BOTTOM + 44, 12, GREY, "middle", "entries (logarithmic scale)");
  }

  private void drawCurve() {
    String points =
        results.curve().stream()
            .map(point -> String.format(ROOT, "%.1f,%.1f", x(point.entries()), y(point.hitRatio())))
            .collect(joining(" "));
    svg.append(
        String.format(
            ROOT,
            """
            <polygon points="%d,%d %s %d,%2$d" fill="%s" fill-opacity="0.07"/>
            <polyline points="%3$s" fill="none" stroke="%5$s" stroke-width="2"/>
            """,
            LEFT,
            BOTTOM,
            points,
            RIGHT,
            BLUE));
  }

  /** The better run of a size is labelled above its mark, and the other below if there is room. */
  private void drawRun(Run run, List<Run> runs) {
    Run best =
        runs.stream()
            .filter(other -> other.entries() == run.entries())
            .reduce(run, (a, b) -> b.hitRatio() >= a.hitRatio() ? b : a);
    double x = x(run.entries());
    double y = y(run.hitRatio());
    mark(x, y, run.policy());
    String label = String.format(ROOT, "%.1f", run.hitRatio());
    if (run.equals(best)) {
      text(x, y - 12, 12, colour(run.policy()), "middle", label);
    } else if (y + 24 < BOTTOM) {
      text(x, y + 21, 12, colour(run.policy()), "middle", label);
    } else {
      text(x + 10, y - 5, 12, colour(run.policy()), "start", label);
    }
  }

  private void drawLegend(List<Run> runs) {
    int y = 82;
    line(24, y, 46, y, BLUE, 2);
    text(54, y + 4, 12, INK, "start", "lru, estimated by one cache");
    int x = 250;
    for (String policy : runs.stream().map(Run::policy).distinct().toList()) {
      mark(x, y, policy);
      text(x + 12, y + 4, 12, INK, "start", policy + ", measured");
      x += 130;
    }
  }

  /** The policies differ in shape too, for readers who cannot tell the colours apart. */
  private void mark(double x, double y, String policy) {
    String paint = "fill=\"" + colour(policy) + "\" stroke=\"#fff\"";
    svg.append(
        policy.equals("lru")
            ? String.format(ROOT, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"5\" %s/>\n", x, y, paint)
            : String.format(ROOT, "<path d=\"M%.1f %.1fl6 6l-6 6l-6-6z\" %s/>\n", x, y - 6, paint));
  }

  private void line(double x1, double y1, double x2, double y2, String colour, int width) {
    String path = String.format(ROOT, "M%.1f %.1fL%.1f %.1f", x1, y1, x2, y2);
    svg.append(
        "<path d=\"%s\" stroke=\"%s\" stroke-width=\"%s\"/>\n".formatted(path, colour, width));
  }

  private void text(double x, double y, int size, String colour, String anchor, String text) {
    svg.append(String.format(ROOT, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%d\"", x, y, size))
        .append(" fill=\"%s\" text-anchor=\"%s\">".formatted(colour, anchor))
        .append(escaped(text))
        .append("</text>\n");
  }

  private double x(long entries) {
    return LEFT + axis.position(entries) * (RIGHT - LEFT);
  }

  private static double y(double percent) {
    return BOTTOM - percent / 100 * (BOTTOM - TOP);
  }

  private static String colour(String policy) {
    return policy.equals("lru") ? BLUE : ORANGE;
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("[\\p{Cntrl}\\uFFFE\\uFFFF]", "?");
  }
}
