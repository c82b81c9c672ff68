package dev.larder.core.memory.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.core.types.ForkedJvm;
import java.util.List;
import org.junit.jupiter.api.Test;

class CorpusTest {
  @Test
  void afterTheFirstFewEntriesTheChargeIsWithinTwiceWhatTheyRetain() throws Exception {
    String output =
        ForkedJvm.run(
            "current",
            List.of(
                "-Djdk.attach.allowAttachSelf=true",
                "-Djol.magicFieldOffset=true",
                "-Djol.skipHotspotSAAttach=true",
                "-cp",
                System.getProperty("java.class.path"),
                CorpusProgram.class.getName()));
    List<String> rows = output.lines().filter(line -> line.contains("|")).toList();
    rows.forEach(System.out::println);
    assertThat(rows).hasSize((int) CorpusProgram.corpus().count());
    for (String row : rows) {
      String[] cells = row.split("\\|", -1);
      assertThat(Double.parseDouble(cells[1]) / Double.parseDouble(cells[2]))
          .as(row)
          .isBetween(0.5, 2.0);
    }
  }
}
