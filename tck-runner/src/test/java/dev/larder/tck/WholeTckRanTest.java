package dev.larder.tck;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Reads the reports of the TCK's runs, because a test that is left out would not fail. */
class WholeTckRanTest {
  private static final int PROVIDER_TESTS = 478;

  @ParameterizedTest
  @ValueSource(strings = {"lru", "adaptive"})
  void everyProviderTestPassed(String policy) throws Exception {
    List<String> passed = new ArrayList<>();
    Path directory = Path.of("target", "tck-reports", policy);
    try (DirectoryStream<Path> reports = Files.newDirectoryStream(directory, "TEST-*.xml")) {
      for (Path report : reports) {
        NodeList cases =
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(report.toFile())
                .getElementsByTagName("testcase");
        for (int i = 0; i < cases.getLength(); i++) {
          Element test = (Element) cases.item(i);
          if (hasPassed(test) && !test.getAttribute("name").equals("dummyTest")) {
            passed.add(test.getAttribute("classname") + "#" + test.getAttribute("name"));
          }
        }
      }
    }
    assertThat(passed.size()).as("TCK tests passed").isGreaterThanOrEqualTo(PROVIDER_TESTS);
  }

  /** The TCK reports an excluded test as passed. */
  @Test
  void onlyTheDummyTestIsExcluded() throws Exception {
    assertThat(Files.readAllLines(Path.of("target", "test-classes", "ExcludeList")))
        .filteredOn(line -> !line.isBlank() && !line.startsWith("#"))
        .containsExactly("org.jsr107.tck.CachingTest#dummyTest");
  }

  private static boolean hasPassed(Element test) {
    return List.of("failure", "error", "skipped").stream()
        .allMatch(outcome -> test.getElementsByTagName(outcome).getLength() == 0);
  }
}
