package dev.larder.stress.differential;

import java.util.Set;
import javax.cache.processor.MutableEntry;

/** Steers the reference's entry past the differences that would change what its cache holds. */
final class ReferenceEntry implements MutableEntry<Integer, Box> {
  private final MutableEntry<Integer, Box> entry;
  private final Setup setup;
  private final Set<Difference> met;
  private final boolean existed;
  private boolean mayLoad = true;
  private boolean justSet;
  private boolean writerKnowsKey;

  ReferenceEntry(MutableEntry<Integer, Box> entry, Setup setup, Set<Difference> met) {
    this.entry = entry;
    this.setup = setup;
    this.met = met;
    this.existed = entry.exists();
  }

  @Override
  public Box getValue() {
    if (setup.readThrough() && !mayLoad && !entry.exists()) {
      met.add(Difference.A_PROCESSOR_LOADS_AT_MOST_ONCE);
      return null;
    }
    mayLoad = false;
    Box value = entry.getValue();
    writerKnowsKey |= value != null && !justSet;
    return value;
  }

  @Override
  public void setValue(Box value) {
    entry.setValue(value);
    justSet = true;
  }

  @Override
  public void remove() {
    if (setup.writeThrough() && writerKnowsKey && !existed && entry.exists()) {
      // To the reference this call only undoes the creation, and the next one is a removal.
      entry.remove();
      met.add(Difference.A_PROCESSORS_REMOVAL_REACHES_THE_WRITER);
    }
    entry.remove();
    writerKnowsKey |= !justSet;
    justSet = false;
    mayLoad = false;
  }

  @Override
  public boolean exists() {
    return entry.exists();
  }

  @Override
  public Integer getKey() {
    return entry.getKey();
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return entry.unwrap(type);
  }
}
