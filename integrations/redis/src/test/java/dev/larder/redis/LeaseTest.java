package dev.larder.redis;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.redis.servers.Eventually;
import dev.larder.redis.servers.NeedsRedis;
import dev.larder.redis.servers.RedisServer;
import dev.larder.spi.Backend;
import dev.larder.spi.Change;
import dev.larder.spi.Lease;
import dev.larder.spi.Stored;
import io.lettuce.core.ScriptOutputType;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Leases and graces between two back ends, and beside a node that knows format 1 alone. */
@ExtendWith(NeedsRedis.class)
class LeaseTest {
  private static final byte[] KEY = {'k'};
  private static final byte[] REDIS_KEY = "larder:c#k".getBytes(US_ASCII);
  private static final byte[] VALUE = {42};
  private static final long HOUR = 3_600_000;

  /** How the first release removes a key that it has read as absent. */
  private static final String FORMAT_1_REMOVAL =
      """
      local header = redis.call('GETRANGE', KEYS[1], 0, 8)
      if #header < 9 or header:byte() ~= 1 then header = '' end
      if header ~= '' then return -3 end
      return redis.call('DEL', KEYS[1])""";

  private static RedisServer server;
  private static Backend a;
  private static Backend b;

  enum Interference {
    PUT(() -> b.write(Change.put(KEY, VALUE, HOUR))),
    REMOVAL(() -> b.write(Change.remove(KEY))),
    CONDITIONAL_REMOVAL(() -> b.write(new Change(KEY, null, HOUR, false, stampNow()))),
    CONDITIONAL_PUT(() -> b.write(new Change(KEY, VALUE, HOUR, true, stampNow()))),
    CLEAR(() -> b.clear()),
    REMOVAL_OF_EACH_KEY(() -> b.keys().forEachRemaining(key -> b.write(Change.remove(key)))),
    FORMAT_1_NODE(
        () -> {
          if (server.commands().<Long>eval(FORMAT_1_REMOVAL, ScriptOutputType.INTEGER, REDIS_KEY)
              < 0) {
            server.commands().unlink(REDIS_KEY);
          }
        });

    @SuppressWarnings("ImmutableEnumChecker")
    final Runnable action;

    Interference(Runnable action) {
      this.action = action;
    }
  }

  @BeforeAll
  static void start() {
    server = new RedisServer(("--user shop on >pw " + CredentialsTest.RIGHTS).split(" ", -1));
    a = new Opened("redis://shop:pw@127.0.0.1:" + server.port).backend;
    b = new Opened("redis://shop:pw@127.0.0.1:" + server.port).backend;
  }

  @AfterAll
  static void stop() {
    a.close();
    b.close();
    server.close();
  }

  @BeforeEach
  void emptyRedis() {
    server.commands().flushall();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneNodeHoldsALeaseUntilItStoresOrLetsGo(boolean refresh) {
    long stamp = refresh ? put(HOUR, 0) : Change.ABSENT;
    Lease first = Lease.on(KEY, stamp);
    Lease second = Lease.on(KEY, stamp);

    assertThat(acquire(a, first, HOUR)).isTrue();
    assertThat(stampNow()).isEqualTo(stamp);
    b.release(List.of(second));
    assertThat(b.renew(List.of(second), HOUR)).containsExactly(false);
    assertThat(acquire(b, second, HOUR)).isFalse();

    a.release(List.of(first));
    assertThat(a.renew(List.of(first), HOUR)).containsExactly(false);
    assertThat(acquire(b, second, HOUR)).isTrue();
    assertThat(store(b, second)).isTrue();

    assertThat(acquire(a, first, HOUR)).as("on an entry that is gone").isFalse();
    assertThat(a.read(KEY).value()).isEqualTo(VALUE);
    Eventually.holds(() -> server.commands().dbsize() == 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLeaseEndsByItselfUnlessItIsRenewed(boolean refresh) {
    long stamp = refresh ? put(HOUR, 0) : Change.ABSENT;
    Lease dying = Lease.on(KEY, stamp);
    Lease next = Lease.on(KEY, stamp);
    acquire(a, dying, HOUR);
    assertThat(a.renew(List.of(dying), 1)).containsExactly(true);

    Eventually.holds(() -> acquire(b, next, HOUR));

    assertThat(a.renew(List.of(dying), HOUR)).containsExactly(false);
    assertThat(store(b, next)).isTrue();
    assertThat(store(a, dying)).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void anyChangeRevokesALease(Interference interference) {
    for (boolean refresh : new boolean[] {false, true}) {
      emptyRedis();
      Lease lease = Lease.on(KEY, refresh ? put(HOUR, 0) : Change.ABSENT);
      assertThat(acquire(a, lease, HOUR)).isTrue();

      interference.action.run();

      long stamp = stampNow();
      assertThat(a.renew(List.of(lease), HOUR)).containsExactly(false);
      assertThat(acquire(b, Lease.on(KEY, stamp), HOUR)).isTrue();
      assertThat(store(a, lease)).isFalse();
      assertThat(stampNow()).isEqualTo(stamp);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anExpiredEntryWasLastUntilAnyChange(Interference interference) {
    for (boolean leased : new boolean[] {false, true}) {
      long stamp = putExpired();
      if (leased) {
        Lease failed = Lease.on(KEY, Change.ABSENT);
        assertThat(acquire(b, failed, HOUR / 2)).isTrue();
        assertThat(a.wasLast(KEY, stamp)).isTrue();
        b.release(List.of(failed));
        assertThat(acquire(a, Lease.on(KEY, Change.ABSENT), 1)).isTrue();
        Eventually.holds(() -> acquire(b, Lease.on(KEY, Change.ABSENT), 1));
      }
      assertThat(a.wasLast(KEY, stamp)).isTrue();
      assertThat(server.commands().pttl(REDIS_KEY)).isBetween(HOUR - 100_000, HOUR);

      interference.action.run();

      assertThat(a.wasLast(KEY, stamp)).isFalse();
    }
  }

  @Test
  void aGraceIsNoPartOfTheLifetime() {
    long stamp = put(HOUR, 5 * HOUR);
    assertThat(b.read(KEY).lifetime()).isBetween(HOUR - 100_000, HOUR);

    a.touch(KEY, stamp, 2 * HOUR);
    assertThat(a.read(KEY).lifetime()).isBetween(2 * HOUR - 100_000, 2 * HOUR);

    for (long grace : new long[] {5 * HOUR, 0, HOUR}) {
      a.write(new Change(KEY, VALUE, 1, true, Change.ANY).withGrace(grace));
      assertThat(b.read(KEY).lifetime()).isBetween(2 * HOUR - 100_000, 2 * HOUR);
      assertThat(server.commands().pttl(REDIS_KEY) - grace).isBetween(HOUR, 2 * HOUR);
    }
  }

  @Test
  void anEntryInItsGraceIsAbsentToAllButItsRefresh() {
    long stamp = put(HOUR, HOUR);
    Lease refresh = Lease.on(KEY, stamp);
    acquire(a, refresh, HOUR);
    server.commands().pexpire(REDIS_KEY, HOUR);

    a.touch(KEY, stamp, HOUR);
    assertThat(a.read(KEY)).isNull();
    assertThat(b.write(new Change(KEY, VALUE, HOUR, false, stamp)).applied()).isFalse();
    assertThat(a.renew(List.of(refresh), HOUR)).containsExactly(true);
    assertThat(store(a, refresh)).isTrue();
  }

  @Test
  void nothingIsKnownAfterTheGraceOrWithoutOne() {
    for (long grace : new long[] {0, 1}) {
      long stamp = put(1, grace);
      Eventually.holds(() -> server.commands().exists(REDIS_KEY) == 0);
      assertThat(a.wasLast(KEY, stamp)).isFalse();
    }
  }

  private static long putExpired() {
    long stamp = put(1, HOUR);
    Eventually.holds(() -> b.read(KEY) == null);
    return stamp;
  }

  private static long put(long lifetime, long grace) {
    return a.write(Change.put(KEY, new byte[] {7}, lifetime).withGrace(grace)).current().stamp();
  }

  private static long stampNow() {
    Stored entry = b.read(KEY);
    return entry == null ? Change.ABSENT : entry.stamp();
  }

  private static boolean acquire(Backend node, Lease lease, long millis) {
    return node.acquire(List.of(lease), millis).get(0);
  }

  private static boolean store(Backend node, Lease lease) {
    return node.write(Change.put(KEY, VALUE, HOUR).under(lease)).applied();
  }
}
