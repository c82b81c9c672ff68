package dev.larder.tier.codec;

import dev.larder.tier.codec.ClassFile.Instruction;
import dev.larder.tier.codec.KeyCode.Body;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a key class's hash code comes from. A hash code that is kept in a field must not
 * become part of the key's bytes if another JVM would compute another one.
 */
final class HashScan {
  private static final Set<Class<?>> HASH_TYPES =
      Set.of(int.class, long.class, Integer.class, Long.class);

  private final Class<?> type;
  private final KeyCode code;
  private final Set<String> followed = new HashSet<>();

  /** The fields that {@code hashCode} reads. */
  final Set<Field> hashed = new HashSet<>();

  /** The fields in which {@code hashCode} remembers its work. */
  final Set<Field> memos = new HashSet<>();

  /** The fields that other code, usually a constructor, fills with a hash code. */
  final Set<Field> kept = new HashSet<>();

  /** Whether the hash code takes in that of a class or an enum constant that is not in a field. */
  final boolean varies;

  HashScan(Class<?> type, KeyCode code) {
    this.type = type;
    this.code = code;
    Body hashCode = code.method("hashCode", "()I");
    boolean mixes = false;
    if (hashCode != null && hashCode.isUnknown()) {
      KeyCode.fields(type).stream().filter(HashScan::isNamedHash).forEach(kept::add);
      hashed.addAll(kept);
    } else if (hashCode != null) {
      collectFields(hashCode);
    }
    for (Body method : code.allMethods()) {
      mixes |= fillsHashField(method) && mixesInIdentity(method, new HashSet<>());
    }
    varies = mixes || (hashCode != null && mixesInIdentity(hashCode, new HashSet<>()));
  }

  private static boolean isNamedHash(Field field) {
    return HASH_TYPES.contains(field.getType()) && mentionsHash(field.getName());
  }

  private void collectFields(Body body) {
    if (!followed.add(body.id())) {
      return;
    }
    List<Instruction> steps = body.instructions();
    for (int i = 1; i < steps.size(); i++) {
      Instruction step = steps.get(i);
      boolean read = step.opcode() == ClassFile.GETFIELD;
      Field field = read || step.opcode() == ClassFile.PUTFIELD ? code.field(step) : null;
      if (field != null) {
        (read ? hashed : memos).add(field);
      } else if (step.isCall() && (step.isSuperCall() || Step.ofCall(step) == null)) {
        Body own = code.target(step, steps.get(i - 1));
        if (own != null) {
          collectFields(own);
        }
      }
    }
  }

  /** Returns whether the method stores a hash code, or calls a constructor that is given one. */
  private boolean fillsHashField(Body method) {
    boolean hashes = false;
    boolean fills = false;
    for (Instruction step : method.instructions()) {
      Field field = step.opcode() == ClassFile.PUTFIELD ? code.field(step) : null;
      if (field != null && HASH_TYPES.contains(field.getType())) {
        if (hashes) {
          kept.add(field);
        }
        fills |= hashes || isNamedHash(field);
        hashes = false;
      }
      hashes |= isHashCall(step);
      if (hashes && step.name().equals("<init>") && code.isOwn(step)) {
        hashed.stream().filter(HashScan::isNamedHash).forEach(kept::add);
        fills = true;
      }
    }
    return fills && !followed.contains(method.id());
  }

  private boolean mixesInIdentity(Body body, Set<String> visited) {
    if (body.isUnknown() || !visited.add(body.id())) {
      return body.isUnknown();
    }
    // A library keeps a class in a variable to reflect on it, and a key does so to hash it.
    boolean own = body.owner().isAssignableFrom(type);
    Instruction previous = body.instructions().get(0);
    for (Instruction step : body.instructions()) {
      boolean hashesIt =
          isHashCall(step) || step.opcode() == ClassFile.AASTORE || (own && step.storesVariable());
      if (hashesIt && (previous.yieldsClass() || yieldsEnumConstant(previous))) {
        return true;
      }
      Body source = sourceOfNumber(step, previous);
      if (source != null && mixesInIdentity(source, visited)) {
        return true;
      }
      previous = step;
    }
    return false;
  }

  /** Returns the code behind a step that may contribute to a hash code. */
  private @Nullable Body sourceOfNumber(Instruction step, Instruction previous) {
    if (step.opcode() == ClassFile.GETSTATIC) {
      return step.descriptor().equals("I") ? code.initializer(step) : null;
    } else if (!step.isCall() || step.name().equals("<init>")) {
      return null;
    }
    Body own = code.target(step, previous);
    return own == null && returnsNumber(step) ? code.helper(step) : own;
  }

  private boolean yieldsEnumConstant(Instruction step) {
    if (step.opcode() != ClassFile.GETSTATIC && !step.isCall()) {
      return false;
    }
    String type = step.descriptor().substring(step.descriptor().indexOf(')') + 1);
    Class<?> yielded =
        type.startsWith("L")
            ? code.load(type.substring(1, type.length() - 1).replace('/', '.'))
            : null;
    return yielded != null && yielded.isEnum();
  }

  private static boolean isHashCall(Instruction step) {
    return step.isCall()
        && ((mentionsHash(step.name()) && returnsNumber(step))
            || step.owner().endsWith("HashCodeBuilder"));
  }

  private static boolean returnsNumber(Instruction call) {
    return call.descriptor().endsWith(")I") || call.descriptor().endsWith(")J");
  }

  static boolean mentionsHash(String name) {
    return name.toLowerCase(Locale.ROOT).contains("hash");
  }
}
