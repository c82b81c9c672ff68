package dev.larder.tier.codec;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Stores the hash code of a key that computes it once, in its constructor.
 *
 * <p>The number itself will do, unless the key holds an enum constant or a class, whose hash codes
 * differ from JVM to JVM. Then the formula that gives the number is stored in its place.
 */
final class KeptHash {
  private static final int NUMBER = 0;
  private static final int ALL_PARTS = 1;

  /** Formulas over one part. The position in this list is stored: only ever append. */
  private static final List<ToIntFunction<@Nullable Object>> FORMULAS =
      List.of(
          KeptHash::deepHash,
          // Hibernate's natural ids and query parameters, and then its composite ids.
          part -> fold(0, part),
          part -> 31 * fold(17, part));

  private static final int FIRST_FORMULA = 2;

  private KeptHash() {}

  static void write(Object key, @Nullable Object[] parts, boolean variesByJvm, Output out) {
    int hash = key.hashCode();
    if (variesByJvm && writeFormula(hash, parts, out)) {
      return;
    }
    // No node removes or replaces a query's result by key, so each JVM may have its own entry.
    if (variesByJvm && !key.getClass().getName().startsWith("org.hibernate.query.")) {
      throw new Refusal(
          key.getClass().getName()
              + " keeps a hash code that depends on an enum constant or a class, and so differs"
              + " between JVMs");
    }
    out.writeByte(NUMBER);
    out.writeNumber(hash);
  }

  static int read(@Nullable Object[] parts, Input in) {
    int form = in.readByte();
    return switch (form) {
      case NUMBER -> in.readInt();
      case ALL_PARTS -> Arrays.deepHashCode(parts);
      default -> FORMULAS.get(form - FIRST_FORMULA).applyAsInt(parts[in.readInt()]);
    };
  }

  private static boolean writeFormula(int hash, @Nullable Object[] parts, Output out) {
    if (Arrays.deepHashCode(parts) == hash) {
      out.writeByte(ALL_PARTS);
      return true;
    }
    for (int formula = 0; formula < FORMULAS.size(); formula++) {
      for (int part = 0; part < parts.length; part++) {
        if (FORMULAS.get(formula).applyAsInt(parts[part]) == hash) {
          out.writeByte(FIRST_FORMULA + formula);
          out.writeNumber(part);
          return true;
        }
      }
    }
    return false;
  }

  private static int deepHash(@Nullable Object part) {
    return Arrays.deepHashCode(new Object[] {part}) - 31;
  }

  private static int fold(int seed, @Nullable Object part) {
    int hash = seed;
    for (Object element : part instanceof Object[] array ? array : new Object[] {part}) {
      hash = 37 * hash + deepHash(element);
    }
    return hash;
  }
}
