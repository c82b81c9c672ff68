package dev.larder.stress.differential;

import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.cache.Cache;
import javax.cache.integration.CompletionListener;

/** Everything that an application can do to a cache's entries. */
enum Operation {
  GET,
  GET_ALL,
  CONTAINS_KEY,
  LOAD_MISSING,
  LOAD_AND_REPLACE,
  PUT,
  GET_AND_PUT,
  PUT_ALL,
  PUT_IF_ABSENT,
  REMOVE,
  REMOVE_IF_EQUAL,
  GET_AND_REMOVE,
  REPLACE,
  REPLACE_IF_EQUAL,
  GET_AND_REPLACE,
  REMOVE_ALL,
  REMOVE_EVERYTHING,
  CLEAR,
  INVOKE,
  INVOKE_ALL,
  ITERATE,
  SWITCH_LISTENER,
  PASS_NULL;

  /** Runs the step, and notes what it returns. */
  void run(Subject subject, Step step) {
    Cache<Integer, Box> cache = subject.cache;
    int key = step.key();
    Box value = subject.box(step.value());
    Box expected = subject.box(step.expected());
    switch (this) {
      case GET -> subject.note(key, () -> cache.get(key));
      case GET_ALL -> cache.getAll(step.keys()).forEach((k, box) -> subject.note(k, () -> box));
      case CONTAINS_KEY -> subject.note(key, () -> cache.containsKey(key));
      case LOAD_MISSING, LOAD_AND_REPLACE -> subject.note(key, () -> loadAll(cache, step));
      case PUT -> cache.put(key, value);
      case GET_AND_PUT -> subject.note(key, () -> cache.getAndPut(key, value));
      case PUT_ALL -> {
        Map<Integer, Box> entries = new HashMap<>();
        step.keys().forEach(k -> entries.put(k, subject.box((step.value() + k) % 3)));
        cache.putAll(Collections.unmodifiableMap(entries));
      }
      case PUT_IF_ABSENT -> subject.note(key, () -> cache.putIfAbsent(key, value));
      case REMOVE -> subject.note(key, () -> cache.remove(key));
      case REMOVE_IF_EQUAL -> subject.note(key, () -> cache.remove(key, expected));
      case GET_AND_REMOVE -> subject.note(key, () -> cache.getAndRemove(key));
      case REPLACE -> subject.note(key, () -> cache.replace(key, value));
      case REPLACE_IF_EQUAL -> subject.note(key, () -> cache.replace(key, expected, value));
      case GET_AND_REPLACE -> subject.note(key, () -> cache.getAndReplace(key, value));
      case REMOVE_ALL -> cache.removeAll(step.keys());
      case REMOVE_EVERYTHING -> cache.removeAll();
      case CLEAR -> cache.clear();
      case INVOKE -> subject.note(key, () -> cache.invoke(key, new Processor(subject), step));
      case INVOKE_ALL ->
          cache
              .invokeAll(step.keys(), new Processor(subject), step)
              .forEach((k, result) -> subject.note(k, result::get));
      case ITERATE -> iterate(subject, step);
      case SWITCH_LISTENER -> subject.switchPassingListener();
      case PASS_NULL -> passNull(cache, step, value);
    }
  }

  private static String loadAll(Cache<Integer, Box> cache, Step step) {
    CompletableFuture<String> outcome = new CompletableFuture<>();
    cache.loadAll(
        step.keys(),
        step.operation() == LOAD_AND_REPLACE,
        new CompletionListener() {
          @Override
          public void onCompletion() {
            outcome.complete("completed");
          }

          @Override
          public void onException(Exception e) {
            outcome.complete(Outcome.threw(e.getClass()));
          }
        });
    return outcome.orTimeout(1, TimeUnit.MINUTES).join();
  }

  private static void iterate(Subject subject, Step step) {
    for (Iterator<Cache.Entry<Integer, Box>> entries = subject.cache.iterator();
        entries.hasNext(); ) {
      Cache.Entry<Integer, Box> entry = entries.next();
      subject.note(entry.getKey(), entry::getValue);
      if (step.keys().contains(entry.getKey())) {
        subject.note(
            entry.getKey(),
            () -> {
              entries.remove();
              return "removed";
            });
      }
    }
  }

  private static void passNull(Cache<Integer, Box> cache, Step step, Box value) {
    int key = step.key();
    switch (key + Step.KEYS * (step.value() % 2)) {
      case 0 -> cache.get(null);
      case 1 -> cache.getAll(Collections.singleton(null));
      case 2 -> cache.containsKey(null);
      case 3 -> cache.put(null, value);
      case 4 -> cache.put(key, null);
      case 5 -> cache.getAndPut(key, null);
      case 6 -> cache.putIfAbsent(key, null);
      case 7 -> cache.remove(key, null);
      case 8 -> cache.replace(key, null, value);
      case 9 -> cache.replace(key, value, null);
      case 10 -> cache.getAndReplace(key, null);
      default -> cache.invoke(key, null);
    }
  }
}
