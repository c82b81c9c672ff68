package dev.larder.core.load;

import static java.util.Objects.requireNonNull;

import dev.larder.core.store.KeyDeadlockException;
import dev.larder.core.store.KeyWaits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** One thread's call for one key, which waits for a load and can be interrupted meanwhile. */
final class BlockingCall<K, V> {
  /** With no outcome, the load is overdue. */
  private record News<K, V>(Load<K, V> load, @Nullable Outcome<V> outcome) {}

  private final Loads<K, V> loads;
  private final K key;
  private final Source<K, V> source;
  private final Load.Kind kind;

  /** A caller that holds a key takes the value as soon as it is known: storing it has to wait. */
  private boolean holdsKey;

  private @Nullable Load<K, V> own;
  private @Nullable BlockingQueue<News<K, V>> inbox;

  /** Whether the outcome that answers this call is that of its own load. */
  private boolean owner;

  /** An overdue load is still listened to, since it may well end before its successor. */
  private Map<Load<K, V>, Load.Waiter<V>> joined = Map.of();

  BlockingCall(Loads<K, V> loads, K key, Source<K, V> source, Load.Kind kind) {
    this.loads = loads;
    this.key = key;
    this.source = source;
    this.kind = kind;
    holdsKey = loads.isHeldHere(key);
  }

  @Nullable V get() {
    try {
      return valueOf(null);
    } finally {
      leave();
    }
  }

  /** Puts the calls' values into a map. All that can own their load go to the source together. */
  static <K, V> void getAll(
      List<BlockingCall<K, V>> calls, BatchSource<K, V> source, Map<K, V> values) {
    if (calls.isEmpty()) {
      return;
    }
    Loads<K, V> loads = calls.get(0).loads;
    if (calls.stream().anyMatch(call -> call.holdsKey)) {
      // They are stored together.
      calls.forEach(call -> call.holdsKey = true);
    }
    List<Load<K, V>> registered = new ArrayList<>();
    List<Load<K, V>> owned = new ArrayList<>();
    List<K> keys = new ArrayList<>();
    try {
      try {
        for (BlockingCall<K, V> call : calls) {
          Load<K, V> load = call.register();
          registered.add(load);
          if (load.equals(call.own)) {
            load.anchor();
            owned.add(load);
            keys.add(call.key);
          }
        }
      } catch (RuntimeException | Error e) {
        owned.forEach(load -> loads.endings().skip(load, Outcome.withdrawn(null)));
        throw e;
      }
      Runner<K, V> runner = loads.runner();
      if (!loads.timesOut()
          || !loads.runElsewhere(
              () -> runner.runAll(owned, keys, source, Runner.Mode.OWN_THREAD))) {
        runner.runAll(owned, keys, source, Runner.Mode.CALLERS_THREAD);
      }
      owned.forEach(loads.endings()::watch);
      for (int i = 0; i < calls.size(); i++) {
        V value = calls.get(i).valueOf(registered.get(i));
        if (value != null) {
          values.put(calls.get(i).key, value);
        }
      }
    } finally {
      calls.forEach(BlockingCall::leave);
    }
  }

  /** Loads for a caller that holds the key, and stores the value itself. */
  HeldLoad<V> getHeld() {
    try {
      Outcome<V> outcome = finish(null);
      Load<K, V> load = requireNonNull(own);
      V value = loads.answer(outcome, owner, kind);
      if (!owner || outcome.stored() != null) {
        return new HeldLoad<>(value, null, () -> {});
      }
      load.anchor();
      load.runner = Thread.currentThread();
      // Those who joined start over once the key is released, and find what became of the value.
      return new HeldLoad<>(
          value, load.permit(), () -> loads.endings().skip(load, Outcome.withdrawn(null)));
    } catch (Throwable failure) {
      // Nobody else would end it.
      if (own != null && own.decide()) {
        loads.endings().abandon(own);
      }
      throw failure;
    } finally {
      leave();
    }
  }

  private @Nullable V valueOf(@Nullable Load<K, V> registered) {
    Outcome<V> outcome = finish(registered);
    return loads.answer(outcome, owner, kind);
  }

  private Outcome<V> finish(@Nullable Load<K, V> registered) {
    for (Load<K, V> load = registered; ; load = null) {
      if (load == null) {
        load = register();
        if (load.equals(own)) {
          run(load);
        }
      }
      if (load.runsOnThisThread()) {
        // The source asks for the very key that it is loading.
        return Outcome.of(loads.runner().callAlone(key, source), null);
      }
      News<K, V> news = await(load);
      if (news != null) {
        owner = news.load.equals(own);
        return requireNonNull(news.outcome);
      }
    }
  }

  private Load<K, V> register() {
    own = loads.newLoad(key, kind);
    return loads.register(own);
  }

  private void run(Load<K, V> load) {
    Runner<K, V> runner = loads.runner();
    try {
      if (loads.timesOut()) {
        Source<K, V> detached = source.detached();
        join(load);
        if (loads.runElsewhere(() -> runner.run(load, key, detached, Runner.Mode.OWN_THREAD))) {
          return;
        }
      }
    } catch (RuntimeException | Error e) {
      loads.endings().skip(load, Outcome.withdrawn(e));
      return;
    }
    load.anchor();
    runner.run(load, key, source, Runner.Mode.CALLERS_THREAD);
  }

  /** Returns null if the caller has to start over. */
  private @Nullable News<K, V> await(Load<K, V> load) {
    Outcome<V> outcome = load.outcome();
    if (outcome != null) {
      return outcome.answers(load.equals(own)) ? new News<>(load, outcome) : null;
    }
    BlockingQueue<News<K, V>> inbox = join(load);
    try (KeyWaits.Wait unused = KeyWaits.enter(load.asAwaited(!holdsKey))) {
      while (true) {
        News<K, V> news = inbox.take();
        boolean owns = news.load.equals(own);
        if (news.outcome != null && news.outcome.answers(owns)) {
          return news;
        }
        if (news.load.equals(load) && (news.outcome != null || !owns)) {
          return null;
        }
      }
    } catch (InterruptedException e) {
      throw loads.runner().interrupted(e);
    } catch (KeyDeadlockException e) {
      throw loads.deadlock(e);
    }
  }

  private BlockingQueue<News<K, V>> join(Load<K, V> load) {
    if (inbox == null) {
      inbox = new LinkedBlockingQueue<>();
      joined = new HashMap<>();
    }
    BlockingQueue<News<K, V>> to = inbox;
    if (!joined.containsKey(load)) {
      Load.Waiter<V> waiter =
          new Load.Waiter<>() {
            @Override
            public void loaded(Outcome<V> outcome) {
              if (holdsKey) {
                ended(outcome);
              }
            }

            @Override
            public void overdue() {
              to.add(new News<>(load, null));
            }

            @Override
            public void ended(Outcome<V> outcome) {
              to.add(new News<>(load, outcome));
            }
          };
      joined.put(load, waiter);
      load.add(waiter);
      loads.endings().watch(load);
    }
    return to;
  }

  private void leave() {
    joined.forEach(
        (load, waiter) -> {
          if (load.leave(waiter)) {
            loads.endings().abandon(load);
          }
        });
  }
}
