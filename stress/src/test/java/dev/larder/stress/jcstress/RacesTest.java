package dev.larder.stress.jcstress;

import static dev.larder.stress.Effort.quickOrLong;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openjdk.jcstress.Main;
import org.openjdk.jcstress.infra.runners.TestList;

/** Runs jcstress, which needs a process and a working directory of its own. */
class RacesTest {
  private static final String COMMON = "-v -c 2 -af NONE -sc false -hs 256 -pth false -f 1 -fsm 1";

  /** Short strides and yielding keep a run short when the actors must share their cores. */
  private static final String QUICK =
      "-iters 1 -time 300 -strideSize 256 -strideCount 4 -spinStyle THREAD_YIELD"
          + " -jvmArgs -XX:+UseSerialGC";

  /** Without JVM arguments, jcstress tries each compiler and its randomizing modes. */
  private static final String LONG = "-iters 2 -time 1000 -strideSize 256 -strideCount 10";

  @Test
  void everyOutcomeIsAnAcceptableOne() throws IOException, InterruptedException {
    assumeTrue(Runtime.getRuntime().availableProcessors() >= 2, "A race needs two processors");
    Path directory = Files.createDirectories(Path.of("target", "jcstress"));
    Path log = directory.resolve("output.txt");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of((COMMON + " " + quickOrLong(QUICK, LONG)).split(" ")));

    Process jcstress =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(jcstress.waitFor(quickOrLong(15, 120), MINUTES)).as("ended; see %s", log).isTrue();
    } finally {
      jcstress.descendants().forEach(ProcessHandle::destroyForcibly);
      jcstress.destroyForcibly();
    }

    String output = Files.readString(log);
    String results = output.substring(Math.max(0, output.indexOf("RUN RESULTS:")));
    assertThat(jcstress.exitValue()).as("exit status after%n%s", results).isZero();
    // A race that could not be scheduled is left out without an error.
    assertThat(TestList.tests())
        .isNotEmpty()
        .allSatisfy(race -> assertThat(results).contains("[OK] " + race));
  }
}
