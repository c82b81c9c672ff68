package dev.larder.tier.codec;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the {@link KnownType} of an object, and applies it. */
final class KnownTypes {
  private static final Map<String, KnownType> BY_NAME =
      Stream.concat(JdkTypes.ALL.stream(), LibraryTypes.ALL.stream())
          .collect(Collectors.toUnmodifiableMap(KnownType::name, Function.identity()));

  private static final ClassValue<Optional<Class<?>>> KNOWN_SUPERTYPES =
      new ClassValue<>() {
        @Override
        protected Optional<Class<?>> computeValue(Class<?> type) {
          return Types.supertypes(type).stream()
              .filter(each -> BY_NAME.containsKey(each.getName()))
              .findFirst();
        }
      };

  private KnownTypes() {}

  /** Returns the known type that a class is or implements. */
  static Optional<Class<?>> supertypeOf(Class<?> type) {
    return KNOWN_SUPERTYPES.get(type);
  }

  /** Returns the parts, or null if they do not make an equal instance, as a subclass's may not. */
  static @Nullable List<?> split(Class<?> type, Object instance) {
    try {
      List<?> parts = named(type).splitter().split(type, instance);
      return Keys.areSame(instance, build(type, parts)) ? parts : null;
    } catch (Exception refused) {
      return null;
    }
  }

  static Object build(Class<?> type, List<?> parts) {
    try {
      return named(type).builder().build(type, parts);
    } catch (Exception e) {
      throw new Refusal("a " + type.getName() + " cannot be made: " + e, e);
    }
  }

  private static KnownType named(Class<?> type) {
    KnownType known = BY_NAME.get(type.getName());
    if (known == null) {
      throw new Refusal("this release has no stored form for " + type.getName());
    }
    return known;
  }
}
