package dev.larder.tier.codec;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Has a key's own constructor rebuild it, for a hash code that nothing else can compute. Nothing
 * says which part goes to which parameter, so the ways are tried, in the same order in every JVM.
 */
final class ConstructorSearch {
  /** Every order of five parameters of one type, with and without blanks. */
  private static final int MAX_ATTEMPTS = 2000;

  private final @Nullable Object[] values;
  private final Predicate<Object> hasTheParts;
  private final BitSet taken = new BitSet();
  private int attempts;

  private ConstructorSearch(@Nullable Object[] values, Predicate<Object> hasTheParts) {
    this.values = values;
    this.hasTheParts = hasTheParts;
  }

  static Object rebuild(Class<?> type, @Nullable Object[] values, Predicate<Object> hasTheParts) {
    Constructor<?>[] constructors = type.getDeclaredConstructors();
    // The shortest first: a longer one may be the one that is handed the hash code.
    Arrays.sort(
        constructors,
        Comparator.<Constructor<?>>comparingInt(Constructor::getParameterCount)
            .thenComparing(Constructor::toString));
    ConstructorSearch search = new ConstructorSearch(values, hasTheParts);
    for (Constructor<?> constructor : constructors) {
      Object key =
          constructor.trySetAccessible()
              ? search.assign(constructor, new Object[constructor.getParameterCount()], 0)
              : null;
      if (key != null) {
        return key;
      }
    }
    throw new Refusal(
        type.getName()
            + " keeps a hash code that differs between JVMs, and no constructor computes it from"
            + " the fields that its equals compares");
  }

  private @Nullable Object assign(
      Constructor<?> constructor, @Nullable Object[] arguments, int position) {
    if (attempts >= MAX_ATTEMPTS) {
      return null;
    } else if (position == arguments.length) {
      return attempt(constructor, arguments);
    }
    Class<?> parameter = constructor.getParameterTypes()[position];
    Class<?> boxed = MethodType.methodType(parameter).wrap().returnType();
    for (int i = taken.nextClearBit(0); i < values.length; i = taken.nextClearBit(i + 1)) {
      arguments[position] = Conversions.convert(values[i], parameter);
      if (boxed.isInstance(arguments[position])) {
        taken.set(i);
        Object key = assign(constructor, arguments, position + 1);
        taken.clear(i);
        if (key != null) {
          return key;
        }
      }
    }
    arguments[position] = Part.blankOf(parameter);
    return assign(constructor, arguments, position + 1);
  }

  private @Nullable Object attempt(Constructor<?> constructor, @Nullable Object[] arguments) {
    attempts++;
    try {
      Object key = constructor.newInstance(arguments);
      return hasTheParts.test(key) ? key : null;
    } catch (ReflectiveOperationException refused) {
      return null;
    }
  }
}
