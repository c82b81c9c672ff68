package dev.larder.examples.replay.report;

import static java.util.Locale.ROOT;

import dev.larder.examples.replay.report.Results.Point;
import dev.larder.examples.replay.report.Results.Run;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Help.Ansi.Style;

/** Prints the table of runs and the hit-ratio curve, within 80 columns. */
public final class TextReport {
  private static final String ROW = "%9s  %-8s  %9s  %s  %6s  %11s  %10s";
  private static final int BAR_WIDTH = 14;
  private static final int PLOT_WIDTH = 61;
  private static final int PLOT_ROWS = 10;
  private static final int MARGIN = 11;

  private final PrintWriter out;
  private final Terminal terminal;

  /** Makes a report that prints to {@code out}. */
  public TextReport(PrintWriter out, Terminal terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  /** Prints everything. */
  public void print(Results results) {
    out.printf(
        ROOT,
        "%s: %,d %s, with a put after each miss%n%n",
        terminal.styled(Style.bold, results.trace()),
        results.requests(),
        results.requests() == 1 ? "request" : "requests");
    printTable(results.runs());
    out.println();
    printCurve(results.curve());
    out.flush();
  }

  private void printTable(List<Run> runs) {
    boolean compares = runs.stream().map(Run::policy).distinct().count() > 1;
    String versus = compares ? "vs " + runs.get(0).policy() : "";
    String noBar = " ".repeat(BAR_WIDTH);
    String heading =
        ROW.formatted("entries", "policy", "hit ratio", noBar, versus, "evictions", "requests/s");
    out.println(terminal.styled(Style.faint, heading));
    Run baseline = runs.get(0);
    for (Run run : runs) {
      if (run.entries() != baseline.entries()) {
        baseline = run;
      }
      boolean isBaseline = run.policy().equals(baseline.policy());
      Style colour = run.policy().equals("lru") ? Style.fg_blue : Style.fg_yellow;
      out.println(
          ROW.formatted(
              isBaseline ? String.format(ROOT, "%,d", run.entries()) : "",
              run.policy(),
              String.format(ROOT, "%.2f %%", run.hitRatio()),
              terminal.styled(colour, terminal.bar(run.hitRatio() / 100, BAR_WIDTH)),
              isBaseline ? "" : String.format(ROOT, "%+.2f", run.hitRatio() - baseline.hitRatio()),
              String.format(ROOT, "%,d", run.evictions()),
              String.format(ROOT, "%.1f M", run.requestsPerSecond() / 1e6)));
    }
  }

  private void printCurve(List<Point> curve) {
    out.println(
        terminal.styled(Style.bold, "Hit-ratio curve")
            + ": lru at other sizes, as one cache estimates it from its traffic");
    out.println();
    for (int row = PLOT_ROWS - 1; row >= 0; row--) {
      StringBuilder cells = new StringBuilder();
      for (int column = 0; column < PLOT_WIDTH; column++) {
        double hitRatio = interpolate(curve, column / (PLOT_WIDTH - 1.0));
        cells.append(terminal.columnCell(hitRatio / 100 * PLOT_ROWS - row));
      }
      String scale = row % 2 == 1 ? (row + 1) * 100 / PLOT_ROWS + " % ┤" : "│";
      out.println(
          terminal.styled(Style.faint, terminal.lines(inMargin(scale)))
              + terminal.styled(Style.fg_blue, cells.toString().stripTrailing()));
    }
    printAxis(curve);
  }

  private void printAxis(List<Point> curve) {
    StringBuilder rule = new StringBuilder(inMargin("└") + "─".repeat(PLOT_WIDTH));
    StringBuilder sizes = new StringBuilder("entries");
    StringBuilder ratios = new StringBuilder("hits, %");
    SizeAxis axis = SizeAxis.of(curve);
    for (Point point : curve) {
      int column = MARGIN + (int) Math.round(axis.position(point.entries()) * (PLOT_WIDTH - 1));
      rule.setCharAt(column, '┬');
      appendCentred(sizes, column, String.format(ROOT, "%,d", point.entries()));
      appendCentred(ratios, column, String.format(ROOT, "%.1f", point.hitRatio()));
    }
    out.println(terminal.styled(Style.faint, terminal.lines(rule.toString())));
    out.println(sizes);
    out.println(ratios);
  }

  private static String inMargin(String text) {
    return " ".repeat(MARGIN - text.length()) + text;
  }

  private static void appendCentred(StringBuilder line, int column, String label) {
    line.append(" ".repeat(Math.max(1, column - label.length() / 2 - line.length()))).append(label);
  }

  private static double interpolate(List<Point> curve, double position) {
    SizeAxis axis = SizeAxis.of(curve);
    int next = 1;
    while (next < curve.size() - 1 && axis.position(curve.get(next).entries()) < position) {
      next++;
    }
    Point left = curve.get(next - 1);
    Point right = curve.get(next);
    double share = new SizeAxis(left.entries(), right.entries()).position(axis.entries(position));
    return left.hitRatio() + share * (right.hitRatio() - left.hitRatio());
  }
}
