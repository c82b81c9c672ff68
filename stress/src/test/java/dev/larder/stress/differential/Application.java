package dev.larder.stress.differential;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.cache.Cache;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;

/** A loader, writer and expiry policy that act as the current step says, and note their calls. */
record Application(Subject subject)
    implements CacheLoader<Integer, Box>, CacheWriter<Integer, Box>, ExpiryPolicy {
  @Override
  public Box load(Integer key) {
    subject.outcome.loaderCalls.add("load " + key);
    failFor(key);
    if ((key + subject.step.expected()) % 3 == 0) {
      return null;
    }
    subject.outcome.loaded.put(key, subject.step.value());
    return subject.box(subject.step.value());
  }

  /** Counts as a load of each key: JCache does not say which of the two a getAll is to use. */
  @Override
  public Map<Integer, Box> loadAll(Iterable<? extends Integer> keys) {
    Map<Integer, Box> boxes = new HashMap<>();
    keys.forEach(key -> boxes.put(key, null));
    boxes.replaceAll((key, unused) -> load(key));
    return boxes;
  }

  @Override
  public void write(Cache.Entry<? extends Integer, ? extends Box> entry) {
    subject.outcome.writerCalls.add("write " + describe(entry));
    failFor(entry.getKey());
  }

  @Override
  public void writeAll(Collection<Cache.Entry<? extends Integer, ? extends Box>> entries) {
    noteBatch("writeAll", entries.stream().map(Application::describe).sorted().toList());
    entries.removeIf(entry -> entry.getKey() != subject.step.failingKey());
    entries.forEach(entry -> failFor(entry.getKey()));
  }

  @Override
  public void delete(Object key) {
    subject.outcome.writerCalls.add("delete " + key);
    failFor(key);
  }

  @Override
  public void deleteAll(Collection<?> keys) {
    noteBatch("deleteAll", keys.stream().map(String::valueOf).sorted().toList());
    keys.removeIf(key -> !key.equals(subject.step.failingKey()));
    keys.forEach(this::failFor);
  }

  @Override
  public Duration getExpiryForCreation() {
    return durationOf(subject.step.onCreation());
  }

  @Override
  public Duration getExpiryForAccess() {
    return durationOf(subject.step.onAccess());
  }

  @Override
  public Duration getExpiryForUpdate() {
    return durationOf(subject.step.onUpdate());
  }

  private void noteBatch(String method, List<String> items) {
    subject.outcome.writerCalls.add(method + " " + items);
  }

  private void failFor(Object key) {
    if (key.equals(subject.step.failingKey())) {
      throw new UnsupportedOperationException("The step says so");
    }
  }

  private static String describe(Cache.Entry<? extends Integer, ? extends Box> entry) {
    return entry.getKey() + "=" + entry.getValue().number;
  }

  private static Duration durationOf(Step.Answer answer) {
    return switch (answer) {
      case ZERO -> Duration.ZERO;
      case DAY -> Duration.ONE_DAY;
      case ETERNAL -> Duration.ETERNAL;
      case UNCHANGED -> null;
      case THROW -> throw new UnsupportedOperationException("The step says so");
    };
  }
}
