package dev.larder.tier.codec;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Stores the hash code of a key that computes it once, in its constructor.
 *
 * <p>The number itself will do, unless it differs from JVM to JVM, as the hash code of a class or
 * an enum constant does. Then the formula that gives the number is stored in its place.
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

  /**
   * Where a key's hash code may come to differ between JVMs.
   *
   * @param parts the positions of the parts whose own hash codes may
   * @param inCode whether the code that computes it mixes in something else that does
   * @param byName whether a part holds an enum constant or a class, which always rules out a number
   */
  record Variation(BitSet parts, boolean inCode, boolean byName) {
    boolean isPossible() {
      return inCode || !parts.isEmpty();
    }
  }

  /** Writes the hash code, and returns false if it has no form that holds in every JVM. */
  static boolean write(Object key, @Nullable Object[] parts, Variation variation, Output out) {
    int hash = key.hashCode();
    boolean varies = variation.isPossible();
    if (varies && Arrays.deepHashCode(parts) == hash) {
      varies = !variation.parts().isEmpty();
      if (varies) {
        out.writeByte(ALL_PARTS);
        return true;
      }
    }
    for (int formula = 0; varies && formula < FORMULAS.size(); formula++) {
      for (int part = 0; varies && part < parts.length; part++) {
        if (FORMULAS.get(formula).applyAsInt(parts[part]) == hash) {
          varies = variation.byName() || variation.parts().get(part);
          if (varies) {
            out.writeByte(FIRST_FORMULA + formula);
            out.writeNumber(part);
            return true;
          }
        }
      }
    }
    // No node removes or replaces a query's result by key, so each JVM may have its own entry.
    if (varies && !key.getClass().getName().startsWith("org.hibernate.query.")) {
      return false;
    }
    out.writeByte(NUMBER);
    out.writeNumber(hash);
    return true;
  }

  static int read(@Nullable Object[] parts, Input in) {
    int form = in.readByte();
    return switch (form) {
      case NUMBER -> in.readInt();
      case ALL_PARTS -> Arrays.deepHashCode(parts);
      default -> FORMULAS.get(form - FIRST_FORMULA).applyAsInt(parts[in.readInt()]);
    };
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
