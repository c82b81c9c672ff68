package dev.larder.tier.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A key class as seen from its superclasses. A key that is equal to an instance of one of them, as
 * a proxy is, or a subclass that adds nothing to {@code equals}, is stored as that instance.
 */
final class Subclass {
  private static final ClassValue<Subclass> ALL =
      new ClassValue<>() {
        @Override
        protected Subclass computeValue(Class<?> type) {
          return new Subclass(type);
        }
      };

  private final Class<?> type;
  private final boolean generated;

  /** The topmost first. */
  private final List<KeyShape> ancestors = new ArrayList<>();

  private final Map<KeyShape, KeyFactory> factories = new ConcurrentHashMap<>();

  private Subclass(Class<?> type) {
    this.type = type;
    this.generated = !ClassFile.existsFor(type);
    KeyCode.levels(type).stream()
        .skip(1)
        .flatMap(level -> KeyShape.find(level).stream())
        // Two kinds of key that are not equal must not meet in the superclass that both equal.
        .filter(shape -> !shape.relatesClasses || isNameless())
        .forEach(shape -> ancestors.add(0, shape));
  }

  static Subclass of(Class<?> type) {
    return ALL.get(type);
  }

  /** Whether no application would cast a key to this class. */
  boolean isNameless() {
    return generated || type.isAnonymousClass();
  }

  /** Returns an equal instance of the topmost class that has one, or else the key itself. */
  Object lift(Object key) {
    for (KeyShape ancestor : ancestors) {
      Object equal = asInstanceOf(ancestor, key, false);
      if (equal == null && generated) {
        equal = asInstanceOf(ancestor, key, true);
      }
      if (equal != null) {
        return equal;
      }
    }
    return key;
  }

  KeyFactory factoryFor(KeyShape ancestor) {
    return factories.computeIfAbsent(ancestor, shape -> shape.factoryFor(type));
  }

  private static @Nullable Object asInstanceOf(KeyShape ancestor, Object key, boolean proxy) {
    try {
      @Nullable Object[] values =
          proxy
              ? ancestor.parts.stream().map(part -> part.readThroughGetter(key)).toArray()
              : ancestor.read(key);
      Object instance = ancestor.create(values, key.hashCode());
      return Keys.areSame(key, instance) ? instance : null;
    } catch (RuntimeException refused) {
      return null;
    }
  }
}
