package dev.larder.core.load;

import static dev.larder.testing.Threads.await;
import static dev.larder.testing.Threads.result;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.EnumSource.Mode.EXCLUDE;

import dev.larder.core.engine.Entries;
import dev.larder.core.load.Subject.Face;
import dev.larder.testing.Heard;
import dev.larder.testing.Threads;
import dev.larder.testing.Threads.Running;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.cache.integration.CacheLoaderException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of the load path, each on every face of the provider. */
@Timeout(120)
class LoadRulesTest {
  private Subject cache;

  @AfterEach
  void close() {
    cache.close();
  }

  @ParameterizedTest
  @EnumSource
  void allWhoWaitShareOneValueOrItsAbsence(Face face) {
    cache = new Subject(face);
    for (String value : new String[] {null, "v"}) {
      List<Running<String>> callers = callers(5);
      cache.nextLoad().complete(value);
      assertThat(callers).allSatisfy(caller -> assertThat(result(caller)).isEqualTo(value));
    }
    assertThat(cache.get("k")).isEqualTo("v");
    assertThat(cache.calls).hasValue(2);
  }

  @ParameterizedTest
  @EnumSource
  void allWhoWaitShareOneFailureAndTheNextCallerLoadsAgain(Face face) {
    cache = new Subject(face);
    for (Throwable failure : List.of(new IOException("down"), new LinkageError("down"))) {
      List<Running<String>> callers = callers(20);
      cache.nextLoad().completeExceptionally(failure);
      for (Running<String> caller : callers) {
        Throwable thrown = catchThrowable(() -> result(caller));
        assertThat(thrown instanceof CacheLoaderException ? thrown.getCause() : thrown)
            .isSameAs(failure);
      }
    }
    assertThat(cache.calls).hasValue(2);
    assertThat(cache.getLoading("k", "v")).isEqualTo("v");
  }

  @ParameterizedTest
  @EnumSource
  void aKeyThatChangesDuringItsLoadIsNeitherKeptNorWaitedFor(Face face) {
    cache = new Subject(face);
    List<Integer> key = new ArrayList<>(List.of(2, 1));
    Running<String> caller = cache.call(key);
    CompletableFuture<String> load = cache.nextLoad();
    Collections.sort(key);
    load.complete("v");
    assertThat(result(caller)).isEqualTo("v");

    assertThat(cache.peek(key)).isNull();
    key.sort(Comparator.reverseOrder());
    assertThat(cache.getLoading(key, "again")).isEqualTo("again");
    assertThat(cache.logs.warnings()).singleElement().asString().contains("java.util.ArrayList");
  }

  @ParameterizedTest
  @EnumSource
  void aWriteDoesNotWaitForALoadButOutdatesIt(Face face) {
    cache = new Subject(face);
    List<Runnable> writes =
        List.of(() -> cache.remove("k"), cache::clear, () -> cache.put("k", "put"));
    for (Runnable write : writes) {
      Running<String> caller = cache.call("k");
      CompletableFuture<String> load = cache.nextLoad();
      write.run();
      load.complete("old");

      assertThat(result(caller)).isEqualTo("old");
      assertThat(cache.peek("k")).isEqualTo(write.equals(writes.get(2)) ? "put" : null);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCallerAfterARemovalDoesNotJoinTheLoadFromBefore(Face face) {
    cache = new Subject(face);
    Running<String> early = cache.call("k");
    CompletableFuture<String> old = cache.nextLoad();
    cache.remove("k");

    assertThat(cache.getLoading("k", "new")).isEqualTo("new");
    old.complete("old");
    assertThat(result(early)).isEqualTo("old");
    assertThat(cache.peek("k")).isEqualTo("new");
  }

  @ParameterizedTest
  @EnumSource(
      mode = EXCLUDE,
      names = {"CORE_ASYNC", "ASYNC"})
  void aWaitingReaderCanBeInterruptedAndSparesTheOthers(Face face) {
    cache = new Subject(face);
    List<Running<String>> callers = callers(3);
    callers.get(1).thread().interrupt();

    assertThatThrownBy(() -> result(callers.get(1))).hasCauseInstanceOf(InterruptedException.class);
    cache.nextLoad().complete("v");
    assertThat(result(callers.get(2))).isEqualTo("v");
  }

  @ParameterizedTest
  @EnumSource(names = {"CORE_ASYNC", "ASYNC"})
  void aLoadIsGivenUpWhenItsLastCallerCancelsAndNoSooner(Face face) {
    cache = new Subject(face);
    List<Running<String>> callers = callers(2);
    CompletableFuture<String> load = cache.nextLoad();

    callers.get(0).future().cancel(true);
    assertThat(load).isNotDone();
    assertThat(callers.get(1).future()).isNotDone();
    callers.get(1).future().cancel(true);
    assertThat(load).isCancelled();
    assertThat(cache.getLoading("k", "v")).isEqualTo("v");
  }

  @ParameterizedTest
  @EnumSource
  void aLoadPastItsTimeoutFailsItsCallersAndIsStopped(Face face) {
    cache = new Subject(face, "load-timeout=5");
    List<Running<String>> callers = callers(3);
    CompletableFuture<String> load = cache.nextLoad();
    cache.pass(5);

    for (Running<String> caller : callers) {
      assertThatThrownBy(() -> result(caller))
          .hasStackTraceContaining("TimeoutException")
          .hasMessageContaining("load-timeout");
    }
    await("the source is stopped", load::isCancelled);
    assertThat(cache.getLoading("k", "v")).isEqualTo("v");
  }

  @ParameterizedTest
  @EnumSource
  void aLoadOlderThanTheLifetimeIsNeitherJoinedNorStoredButStillAnswers(Face face) {
    cache = new Subject(face, "expire-after-write=60");
    Running<String> first = cache.call("k");
    CompletableFuture<String> hung = cache.nextLoad();
    cache.time.advanceSilently(ofSeconds(60));

    assertThat(cache.getLoading("k", "new")).isEqualTo("new");
    hung.complete("old");
    assertThat(result(first)).isEqualTo("old");
    assertThat(cache.peek("k")).isEqualTo("new");
  }

  @ParameterizedTest
  @EnumSource
  void readersBehindAHungLoadStartOneNewOneAfterTheLifetime(Face face) {
    cache = new Subject(face, "expire-after-write=60");
    List<Running<String>> callers = callers(5);
    CompletableFuture<String> hung = cache.nextLoad();
    cache.pass(60);
    cache.nextLoad().complete("new");

    assertThat(callers.subList(1, 5)).map(Threads::result).containsOnly("new");
    assertThat(cache.calls).hasValue(2);
    hung.complete("old");
  }

  @ParameterizedTest
  @EnumSource
  void aReaderGetsThePresentValueWhileOneRefreshRuns(Face face) {
    cache = new Subject(face, "refresh-after=10");
    cache.put("k", "old");
    cache.pass(10);

    assertThat(List.of(cache.get("k"), cache.get("k"))).containsOnly("old");
    cache.nextLoad().complete("new");
    await("the value is refreshed", () -> cache.get("k").equals("new"));
    assertThat(cache.calls).hasValue(1);
  }

  @ParameterizedTest
  @EnumSource
  void anExpiredValueAnswersForAFailingSourceUntilItsGraceEnds(Face face) {
    cache = expired(face);

    assertThat(cache.peek("k")).isNull();
    assertThat(cache.getWhileDown("k")).isEqualTo("last");
    assertThat(cache.peek("k")).isNull();
    cache.pass(3599);
    assertThat(cache.getWhileDown("k")).isEqualTo("last");
    cache.pass(1);
    assertThatThrownBy(() -> cache.getWhileDown("k")).hasStackTraceContaining("down");
  }

  @ParameterizedTest
  @EnumSource
  void aFailingSourceIsRetriedByOneCallerAfterEverLongerPauses(Face face) {
    cache = expired(face);
    cache.getWhileDown("k");
    assertThat(cache.get("k")).isEqualTo("last");
    cache.pass(1);
    cache.getWhileDown("k");
    cache.pass(1);
    assertThat(cache.get("k")).isEqualTo("last");
    assertThat(cache.calls).hasValue(2);

    cache.pass(1);
    Running<String> retry = cache.call("k");
    CompletableFuture<String> load = cache.nextLoad();
    assertThat(cache.get("k")).isEqualTo("last");
    load.complete("fresh");
    assertThat(List.of(result(retry), cache.get("k"))).containsOnly("fresh");
    if (cache.jcache != null) {
      assertThat(cache.jcache.unwrap(Loading.class).loadCounts().staleAnswers()).isEqualTo(5);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anExpiredValueAnswersForALoadPastItsTimeout(Face face) {
    cache = new Subject(face, "expire-after-write=60", "stale-if-error=3600", "load-timeout=5");
    cache.put("k", "last");
    cache.pass(60);
    Running<String> caller = cache.call("k");
    var unused = cache.nextLoad();
    cache.pass(5);

    assertThat(result(caller)).isEqualTo("last");
  }

  @ParameterizedTest
  @EnumSource
  void anExpiredValueThatWasRemovedOrThatTheSourceLacksNeverComesBack(Face face) {
    cache = new Subject(face, "expire-after-write=60", "stale-if-error=3600");
    List<Runnable> ends =
        new ArrayList<>(
            List.of(() -> cache.remove("k"), cache::clear, () -> cache.getLoading("k", null)));
    if (cache.jcache != null) {
      ends.add(cache.jcache::removeAll);
      ends.add(() -> cache.jcache.removeAll(Set.of("k")));
      ends.add(() -> cache.jcache.replace("k", "other"));
      ends.add(() -> cache.jcache.remove("k", "last"));
      ends.add(() -> cache.jcache.put("k", "other", Duration.ZERO));
    }
    for (Runnable end : ends) {
      for (boolean swept : List.of(false, true)) {
        cache.put("k", "last");
        cache.time.advanceSilently(ofSeconds(61));
        if (swept) {
          cache.pass(1);
        }
        end.run();
        assertThatThrownBy(() -> cache.getWhileDown("k")).hasStackTraceContaining("down");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aRemovalDuringAFailingLoadTakesTheExpiredValueToo(Face face) {
    cache = expired(face);
    Running<String> caller = cache.call("k");
    CompletableFuture<String> load = cache.nextLoad();
    cache.remove("k");
    load.completeExceptionally(new IllegalStateException("down"));

    assertThatThrownBy(() -> result(caller)).hasStackTraceContaining("down");
  }

  @Test
  void listenersHearOfAnExpiryOnceAndNothingOfItsGrace() {
    cache = new Subject(Face.FUNCTION, "expire-after-write=60", "stale-if-error=100");
    Heard<Object, String> heard = new Heard<Object, String>().on(cache.jcache);
    List.of("a", "b", "c").forEach(key -> cache.put(key, "1"));
    cache.pass(61);
    cache.put("a", "2");
    assertThat(cache.jcache.remove("b")).isFalse();
    assertThat(cache.jcache.keys()).containsExactly("a");
    cache.remove("a");
    cache.pass(100);

    assertThat(heard.events().subList(3, heard.events().size()))
        .containsExactlyInAnyOrder(
            "EXPIRED a=1", "EXPIRED b=1", "EXPIRED c=1", "CREATED a=2", "REMOVED a=2");
    assertThat(cache.jcache.size()).isZero();
  }

  @Test
  void aProcessorAndReadersShareOneLoadWhicheverStartsIt() {
    cache = new Subject(Face.READ_THROUGH);
    for (String key : List.of("reader first", "processor first")) {
      Running<String> early = key.startsWith("reader") ? cache.call(key) : null;
      Running<String> processor = process(key);
      Running<String> reader = early != null ? early : cache.call(key);
      cache.nextLoad().complete("v");

      assertThat(List.of(result(processor), result(reader), cache.peek(key))).containsOnly("v");
    }
    assertThat(cache.calls).hasValue(2);
  }

  @Test
  void aProcessorsOwnLoadIsStoppedByTheTimeoutAndOtherwiseStored() {
    cache = new Subject(Face.READ_THROUGH, "load-timeout=5");
    Running<String> processor = process("k");
    CompletableFuture<String> load = cache.nextLoad();
    cache.pass(5);

    assertThatThrownBy(() -> result(processor)).hasStackTraceContaining("load-timeout");
    await("the source is stopped", load::isCancelled);
    Running<String> next = process("k");
    cache.nextLoad().complete("v");
    assertThat(List.of(result(next), cache.peek("k"))).containsOnly("v");
  }

  @Test
  void readersStartOverWhenTheProcessorWhoseLoadTheyJoinedIsInterrupted() {
    cache = new Subject(Face.READ_THROUGH, "load-timeout=5");
    Running<String> processor = process("k");
    var unused = cache.nextLoad();
    Running<String> reader = cache.call("k");
    processor.thread().interrupt();

    assertThatThrownBy(() -> result(processor)).hasRootCauseInstanceOf(InterruptedException.class);
    cache.nextLoad().complete("v");
    assertThat(result(reader)).isEqualTo("v");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void codeThatHoldsAKeyCanReadItThoughAnotherThreadLoadsIt(boolean timed) {
    cache =
        timed ? new Subject(Face.READ_THROUGH, "load-timeout=5") : new Subject(Face.READ_THROUGH);
    Running<String> first = timed ? null : cache.call("k");
    Running<String> holder =
        Threads.awaitBlocked(
            Threads.start(
                () -> cache.jcache.invoke("k", (entry, unused) -> cache.jcache.get("k"))));
    cache.nextLoad().complete("v");

    assertThat(List.of(result(holder), timed ? cache.get("k") : result(first))).containsOnly("v");
    assertThat(cache.calls).hasValue(1);
  }

  @Test
  void anExpiredValueEndsWhenAProcessorsLoadFindsNothing() {
    cache = expired(Face.READ_THROUGH);
    Running<String> processor = process("k");
    cache.nextLoad().complete(null);
    assertThat(result(processor)).isNull();

    assertThatThrownBy(() -> cache.getWhileDown("k")).hasStackTraceContaining("down");
  }

  @ParameterizedTest
  @EnumSource
  void aRefreshOlderThanTheLifetimeIsStopped(Face face) {
    cache = new Subject(face, "expire-after-write=60", "refresh-after=10");
    cache.put("k", "old");
    cache.pass(10);
    cache.get("k");
    CompletableFuture<String> hung = cache.nextLoad();
    cache.pass(55);
    Running<String> joiner = cache.call("k");
    cache.pass(5);

    await("the source is stopped", hung::isCancelled);
    cache.nextLoad().complete("new");
    assertThat(result(joiner)).isEqualTo("new");
  }

  @Test
  @SuppressWarnings("unchecked")
  void aCallerThatJoinsByAFutureAlsoStartsOverAfterTheLifetime() {
    cache = new Subject(Face.ASYNC, "expire-after-write=60");
    var unused = cache.call("k");
    Entries<Object, String> entries = cache.jcache.unwrap(Entries.class);
    CompletableFuture<String> joiner = entries.loadOrJoin("k", Source.of(key -> "new"), true);
    cache.pass(60);

    assertThat(result(joiner)).isEqualTo("new");
  }

  @Test
  void anOverdueLoadCanSetItsAlarmAgainForAWaiterThatCameLate() {
    cache = new Subject(Face.CORE_ASYNC, "expire-after-write=60");
    Load<String, String> load = new Load<>("k", 0, Load.Kind.MISS, cache.time.now());
    List<String> rung = new ArrayList<>();
    load.setAlarm(() -> cache.time.at(0, load::announceOverdue));
    cache.pass(60);
    load.setAlarm(() -> cache.time.at(0, () -> rung.add("again")));
    cache.pass(0);

    assertThat(rung).containsExactly("again");
  }

  @Test
  void closingEndsALoadThatOnlyItsTimeoutWouldHaveEnded() {
    cache = new Subject(Face.ASYNC, "load-timeout=5");
    Running<String> caller = cache.call("k");
    cache.jcache.getCacheManager().close();

    assertThat(cache.nextLoad()).isCancelled();
    assertThatThrownBy(() -> result(caller)).hasMessage("Cache 'c' is closed");
  }

  @Test
  void aLoaderMayReturnAMinimalStage() {
    cache = new Subject(Face.ASYNC);
    var stage = (CompletableFuture<String>) CompletableFuture.completedStage("v");

    assertThat(cache.jcache.getAsync("k", key -> stage)).isCompletedWithValue("v");
  }

  private Running<String> process(Object key) {
    return Threads.awaitBlocked(
        Threads.start(() -> cache.jcache.invoke(key, (entry, unused) -> entry.getValue())));
  }

  private static Subject expired(Face face) {
    Subject subject = new Subject(face, "expire-after-write=60", "stale-if-error=3600");
    subject.put("k", "last");
    subject.pass(60);
    return subject;
  }

  private List<Running<String>> callers(int count) {
    return Stream.generate(() -> cache.call("k")).limit(count).toList();
  }
}
