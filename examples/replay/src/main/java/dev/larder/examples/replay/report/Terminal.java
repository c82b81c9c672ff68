package dev.larder.examples.replay.report;

import picocli.CommandLine.Help.Ansi;

/** What the output device can show. Without either feature the output is plain ASCII. */
public record Terminal(boolean unicode, boolean colour) {
  private static final String EIGHTHS_ACROSS = " ▏▎▍▌▋▊▉█";
  private static final String EIGHTHS_UP = " ▁▂▃▄▅▆▇█";
  private static final String EIGHTHS_PLAIN = "    #####";
  private static final String EIGHTHS_UP_PLAIN = "  ...:::#";

  /** Returns a horizontal bar, filled to a share from 0 to 1 and padded to its width. */
  String bar(double share, int width) {
    StringBuilder bar = new StringBuilder();
    for (int cell = 0; cell < width; cell++) {
      bar.append(eighths(unicode ? EIGHTHS_ACROSS : EIGHTHS_PLAIN, share * width - cell));
    }
    return bar.toString();
  }

  /** Returns one cell of a column, filled from below to a share that may lie outside 0 to 1. */
  char columnCell(double share) {
    return eighths(unicode ? EIGHTHS_UP : EIGHTHS_UP_PLAIN, share);
  }

  /** Returns line-drawing characters, or their nearest ASCII. */
  String lines(String drawing) {
    return unicode ? drawing : drawing.replace('─', '-').replace('│', '|').replaceAll("[┤┬└]", "+");
  }

  String styled(Ansi.Style style, String text) {
    return colour ? style.on() + text + Ansi.Style.reset.on() : text;
  }

  private static char eighths(String glyphs, double share) {
    return glyphs.charAt((int) Math.max(0, Math.min(8, Math.round(share * 8))));
  }
}
