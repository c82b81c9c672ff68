package dev.larder.stress.redis;

import static dev.larder.stress.Effort.quickOrLong;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Three nodes read, write and load while their servers are killed, paused, failed over and
 * resharded. The seed fixes the operations and the faults, though not how they interleave.
 */
@ExtendWith(NeedsRedis.class)
class FaultTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(1);
  private static final long SEED = Long.getLong("stress.seed", 1);

  private final SplittableRandom random = new SplittableRandom(SEED);
  private final History history = new History();
  private final List<String> struck = new ArrayList<>();

  @Test
  void onACluster() throws IOException {
    try (Servers servers = new ClusterServers(TIMEOUT, random.split(), history)) {
      run(servers);
    }
  }

  @Test
  void underSentinel() throws IOException {
    try (Servers servers = new SentinelServers(TIMEOUT, random.split(), history)) {
      run(servers);
    }
  }

  private void run(Servers servers) throws IOException {
    Map<String, Long> source = new ConcurrentHashMap<>();
    List<Application> nodes = new ArrayList<>();
    try {
      for (int node = 0; node < Application.NODES; node++) {
        nodes.add(new Application(node, servers.uri(), TIMEOUT, source, history));
      }
      nodes.forEach(node -> node.start(random));
      for (int round = quickOrLong(1, 10); round > 0; round--) {
        strikeWithEachFault(servers);
      }
      awaitProgress();
      nodes.forEach(Application::stop);
      Servers.elapse(TIMEOUT);
      for (String key : history.writes.stream().map(History.Write::key).distinct().toList()) {
        nodes.forEach(node -> Eventually.holds(() -> node.tryRead(key)));
      }
    } finally {
      nodes.forEach(Application::close);
    }

    long durable = history.writes.stream().filter(history::isDurable).count();
    String story =
        "seed %d: %d reads, %d writes of which %d may not be lost, faults %s, gaps %s"
            .formatted(
                SEED, history.reads.size(), history.writes.size(), durable, struck, history.gaps);
    System.out.println(story);
    assertThat(history.violations(TIMEOUT.toNanos()).stream().limit(10)).as(story).isEmpty();
  }

  /** Waits for a run of writes of which none fails, which shows that the nodes have recovered. */
  private void awaitProgress() {
    long since = System.nanoTime();
    Eventually.holds(
        () -> {
          List<History.Write> all = List.copyOf(history.writes);
          return all.subList(Math.max(0, all.size() - 150), all.size()).stream()
                  .filter(write -> write.start() > since && history.isDurable(write))
                  .count()
              == 150;
        });
  }

  private void strikeWithEachFault(Servers servers) throws IOException {
    List<String> names = new ArrayList<>(servers.faults().keySet());
    Collections.shuffle(names, new Random(random.nextLong()));
    for (String name : names) {
      awaitProgress();
      struck.add(name + " at " + System.nanoTime());
      servers.faults().get(name).strike(servers.anyMaster());
      servers.settle();
    }
  }
}
