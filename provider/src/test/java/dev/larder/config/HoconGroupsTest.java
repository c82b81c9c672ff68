package dev.larder.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cutting a long file into groups must change neither its meaning nor its line numbers. */
class HoconGroupsTest extends SettingsFixture {
  private static final List<String> FIELDS =
      List.of(
          "k#.a = 1#",
          "k#.b : \"x, { y\"",
          "k# { c = # }",
          "k#\n{\nd = #\n}",
          "k#.e =\n #",
          "k# = null",
          "k#.f = [1,2,\n3]",
          "k#.g = ${n}",
          "k#.h = ${?absent}",
          "k# = ${base} { i = # }",
          "k#.j = \"\"\"a\nb = {\"\"\"",
          "\"k#\".l = two words",
          "list += #",
          "include \"absent.conf\"");

  @Test
  void aFileMeansWhatItDoesToTheParserAlone() {
    var random = new Random(1);
    for (int round = 0; round < 30; round++) {
      String body = "n = 5\nbase { z = 1 }\n" + fields(random, 2);
      String text = round % 3 == 0 ? "// note\n{\n" + body + "}\n" : body;
      Config grouped =
          HoconText.prepare(text, "a.conf", true)
              .map(ConfigFactory::parseString)
              .reduce((earlier, later) -> later.withFallback(earlier))
              .orElseThrow();
      assertThat(grouped.resolve()).as(text).isEqualTo(ConfigFactory.parseString(text).resolve());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"FIELDS", "{FIELDS}", "larder {FIELDS}", "larder = {FIELDS}"})
  void aMistakeFarDownKeepsItsLine(String form) {
    String prefix = form.startsWith("larder") ? "" : "larder.";
    var fields = new StringBuilder();
    for (int line = 1; line <= 2_000; line++) {
      fields.append("%scaches.c%d.max-entries = %d\n".formatted(prefix, line, line));
    }
    var settings = load("a.conf", form.replace("FIELDS", fields));
    assertThat(settings.describedNames()).hasSize(2_000);
    assertThat(settings.named("c1234").get(Setting.MAX_ENTRIES)).isEqualTo(1234);
    assertThatThrownBy(() -> load("a.conf", form.replace("FIELDS", fields + prefix + "budget = x")))
        .hasMessageContaining("a.conf:2001: bad value");
  }

  @Test
  void groupsStaySmallAndFew() {
    List<String> groups = HoconText.prepare("a.b = 1\n".repeat(10_000), "a.conf", true).toList();
    assertThat(groups)
        .hasSizeBetween(50, 250)
        .allMatch(group -> group.strip().lines().count() < 150);
  }

  private static String fields(Random random, int depth) {
    var text = new StringBuilder();
    for (int i = random.nextInt(120); i >= 0; i--) {
      if (depth > 0 && random.nextInt(60) == 0) {
        text.append("o")
            .append(random.nextInt(2))
            .append(List.of(" {", " = {\n", "\n{").get(random.nextInt(3)));
        text.append(fields(random, depth - 1)).append('}');
      } else {
        text.append(FIELDS.get(random.nextInt(FIELDS.size())).replace("#", "" + random.nextInt(9)));
      }
      text.append(List.of("\n", ", ", ",\n", " # a, b {\n", "\n\n  ").get(random.nextInt(5)));
    }
    return text.toString();
  }
}
