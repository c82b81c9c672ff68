package dev.larder.stress.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.stress.Effort;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.cache.spi.CachingProvider;
import org.jsr107.ri.spi.RICachingProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the same random steps on Larder and on the reference implementation. */
class DifferentialTest {
  private static final int STEPS = 250;
  private static final long FIRST_SEED = Long.getLong("stress.seed", 0);
  private static final CachingProvider LARDER = new LarderCachingProvider();
  private static final CachingProvider REFERENCE = new RICachingProvider();

  /** Warns of every scripted policy that throws. */
  private static final Logger EXPIRY_LOG = Logger.getLogger("dev.larder.jcache.expiry");

  @BeforeAll
  static void silenceWarnings() {
    EXPIRY_LOG.setLevel(Level.SEVERE);
  }

  @AfterAll
  static void closeProviders() {
    LARDER.close();
    REFERENCE.close();
  }

  static List<Setup> matrix() {
    return Setup.matrix();
  }

  @ParameterizedTest
  @MethodSource("matrix")
  void larderAgreesWithTheReference(Setup setup) throws InterruptedException {
    int runs = Effort.quickOrLong(1, 25) * (setup.expiry() == Setup.Lifetimes.SCRIPTED ? 5 : 1);
    for (int run = 0; run < runs; run++) {
      compare(setup, FIRST_SEED + run, EnumSet.noneOf(Difference.class));
    }
  }

  @Test
  void everyListedDifferenceComesUp() throws InterruptedException {
    Set<Difference> met = EnumSet.noneOf(Difference.class);
    Setup setup = new Setup(false, Setup.Lifetimes.SCRIPTED, true, true, Setup.Hearing.SYNCHRONOUS);
    for (int seed = 0; seed < 10; seed++) {
      compare(setup, seed, met);
    }
    assertThat(met).containsExactlyInAnyOrder(Difference.values());
  }

  private static void compare(Setup setup, long seed, Set<Difference> met)
      throws InterruptedException {
    Random random = new Random(31 * seed + setup.toString().hashCode());
    try (Subject larder = new LarderSubject(LARDER.getCacheManager(), setup, random);
        Subject reference = new ReferenceSubject(REFERENCE.getCacheManager(), setup, met)) {
      var events = new EventMatcher(larder.heard, setup.listener() == Setup.Hearing.ASYNCHRONOUS);
      for (int i = 0; i < STEPS; i++) {
        Step step = Step.random(random);
        Outcome expected = reference.run(step);
        try {
          assertThat(larder.run(step)).hasToString(expected.toString());
          events.afterStep(expected.events);
        } catch (AssertionError e) {
          throw new AssertionError(setup + ", seed " + seed + ", step " + i + ": " + step, e);
        }
      }
      events.awaitTheRest();
    }
  }
}
