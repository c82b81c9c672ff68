package dev.larder.examples.replay.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.examples.replay.report.Results.Point;
import dev.larder.examples.replay.report.Results.Run;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class ReportTest {
  private static final Results RESULTS =
      new Results(
          "<a&b>%s",
          1_234,
          List.of(new Run(100, "lru", 50, 517, 2e7), new Run(100, "adaptive", 75, 208, 1e7)),
          List.of(new Point(10, 0), new Point(100, 50), new Point(1_000, 100)));

  @Test
  void printsPlainAsciiWhereNothingElseCanBeShown() {
    String text = print(new Terminal(false, false));
    assertThat(text).matches("[ -~\\r\\n]*").startsWith("<a&b>%s: 1,234 requests");
    assertThat(text)
        .containsPattern("100 +lru +50.00 % +#{7} +517 +20.0 M")
        .containsPattern("adaptive +75.00 % +#{11} +\\+25.00 +208 +10.0 M")
        .containsPattern("entries +10 +100 +1,000")
        .containsPattern("hits, % +0.0 +50.0 +100.0");
  }

  @Test
  void drawsARisingCurveWithin80Columns() {
    List<String> lines = print(new Terminal(true, false)).lines().toList();
    assertThat(lines).allSatisfy(line -> assertThat(line).hasSizeLessThanOrEqualTo(80));
    assertThat(
            lines.stream()
                .filter(line -> line.contains("┤") || line.contains("│"))
                .map(line -> line.chars().filter(c -> c == '█').count()))
        .containsExactly(1L, 7L, 13L, 19L, 25L, 31L, 37L, 43L, 49L, 55L);
  }

  @Test
  void svgKeepsTheTraceNameAsTextAndPutsAMeasurementOnTheCurve() throws Exception {
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(SvgChart.draw(RESULTS))));
    assertThat(first(svg, "title").getTextContent()).endsWith("<a&b>%s");
    Element mark = first(svg, "circle");
    assertThat(first(svg, "polyline").getAttribute("points").split(" ", -1))
        .hasSize(3)
        .contains(mark.getAttribute("cx") + "," + mark.getAttribute("cy"));
  }

  private static Element first(Document document, String tag) {
    return (Element) document.getElementsByTagName(tag).item(0);
  }

  private static String print(Terminal terminal) {
    StringWriter text = new StringWriter();
    new TextReport(new PrintWriter(text), terminal).print(RESULTS);
    return text.toString();
  }
}
