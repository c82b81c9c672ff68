package dev.larder.stress.differential;

import static javax.cache.event.EventType.EXPIRED;
import static javax.cache.event.EventType.REMOVED;

import dev.larder.stress.differential.Listener.Role;
import dev.larder.stress.differential.Step.Answer;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CacheWriterException;
import javax.cache.management.CacheStatisticsMXBean;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.MutableEntry;
import org.jsr107.ri.RICache;

/** The reference implementation, with its outcomes amended for each {@link Difference}. */
final class ReferenceSubject extends Subject {
  private static final Set<Operation> LOOK_UP_AND_WRITE =
      EnumSet.of(
          Operation.GET_AND_PUT,
          Operation.PUT_IF_ABSENT,
          Operation.REMOVE_IF_EQUAL,
          Operation.GET_AND_REMOVE,
          Operation.REPLACE,
          Operation.REPLACE_IF_EQUAL,
          Operation.GET_AND_REPLACE);

  private final Set<Difference> met;
  private List<Integer> keysBefore = List.of();

  ReferenceSubject(CacheManager manager, Setup setup, Set<Difference> met) {
    super(manager, new MutableConfiguration<>(), setup);
    this.met = met;
  }

  @Override
  CacheStatisticsMXBean statistics() {
    return cache.unwrap(RICache.class).getCacheStatisticsMXBean();
  }

  @Override
  MutableEntry<Integer, Box> entryFor(MutableEntry<Integer, Box> given) {
    return new ReferenceEntry(given, setup, met);
  }

  @Override
  Outcome run(Step step) {
    Outcome seen = super.run(step);
    heard.drainTo(seen.events);
    if (isZero(step.onCreation())) {
      amendForEntriesNeverAdded(seen);
    }
    if (step.operation() == Operation.INVOKE || step.operation() == Operation.INVOKE_ALL) {
      amendForProcessors(seen);
    }
    if (step.operation() == Operation.ITERATE && isZero(step.onAccess()) && seen.removals > 0) {
      met.add(Difference.AN_EXPIRED_ENTRY_CANNOT_BE_REMOVED);
      seen.removals = 0;
      seen.events.removeIf(event -> event.role() == Role.PASSING);
      seen.events.replaceAll(e -> new Heard(e.role(), e.key(), EXPIRED, e.value(), e.oldValue()));
    }
    if (LOOK_UP_AND_WRITE.contains(step.operation())
        && seen.results.containsValue(Outcome.threw(CacheWriterException.class))) {
      met.add(Difference.A_LOOKUP_COUNTS_EVEN_IF_THE_WRITER_FAILS);
      seen.hits = keysBefore.contains(step.key()) ? 1 : 0;
      seen.misses = 1 - seen.hits;
    }
    if (seen.writerCalls.removeIf(call -> call.endsWith("[]"))) {
      met.add(Difference.THE_WRITER_GETS_NO_EMPTY_BATCH);
    }
    reportExpiredEntries(seen);
    keysBefore = seen.keysAfter;
    return seen;
  }

  private boolean isZero(Answer answer) {
    return setup.expiry() == Setup.Lifetimes.SCRIPTED && answer == Answer.ZERO;
  }

  private void amendForEntriesNeverAdded(Outcome seen) {
    if (seen.events.removeIf(event -> event.type() == EXPIRED)) {
      met.add(Difference.NO_EVENT_FOR_AN_ENTRY_NEVER_ADDED);
    }
    if ((step.operation() == Operation.GET || step.operation() == Operation.GET_ALL)
        && !seen.loaded.isEmpty()) {
      met.add(Difference.A_LOADED_VALUE_IS_RETURNED_EVEN_IF_NOT_KEPT);
      seen.loaded.forEach((key, number) -> seen.results.put(key, new Box(number).toString()));
    }
    if (step.operation() == Operation.PUT_IF_ABSENT
        && !keysBefore.contains(step.key())
        && seen.results.replace(step.key(), "false", "true")) {
      met.add(Difference.PUT_IF_ABSENT_SUCCEEDS_WHENEVER_THE_KEY_IS_ABSENT);
      seen.hits--;
      seen.misses++;
    }
  }

  private void amendForProcessors(Outcome seen) {
    long removed = keysBefore.stream().filter(key -> !seen.keysAfter.contains(key)).count();
    // A script that removes entries does nothing else that could make one expire.
    if (seen.removals > removed) {
      met.add(Difference.REMOVING_NOTHING_IS_NO_REMOVAL);
      seen.removals = removed;
      seen.events.removeIf(event -> event.type() == REMOVED && !keysBefore.contains(event.key()));
    }
    if (seen.results.replace(
        step.key(),
        Outcome.threw(CacheLoaderException.class),
        Outcome.threw(EntryProcessorException.class))) {
      met.add(Difference.WHAT_A_PROCESSOR_THROWS_IS_WRAPPED);
    }
  }

  /**
   * JCache leaves open when expiry is reported. The reference has no timer, and of its operations
   * only removeAll both reports an expired entry and is sure to drop it. Calling that after each
   * step also holds Larder to treating an expired entry exactly like an absent one.
   */
  private void reportExpiredEntries(Outcome seen) {
    if (cache.unwrap(RICache.class).getSize() > seen.keysAfter.size()) {
      Set<Integer> absent = new HashSet<>(keysBefore);
      seen.keysAfter.forEach(absent::remove);
      outcome = new Outcome();
      step = step.withoutFailure();
      cache.removeAll(absent);
      heard.drainTo(seen.events);
    }
  }
}
