package dev.larder.tier.codec;

import dev.larder.tier.codec.ClassFile.Instruction;
import dev.larder.tier.codec.KeyCode.Body;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a key class's {@code equals} compares, from its class file.
 *
 * <p>Sampling instances cannot prove that {@code equals} is exact, that it does not ignore case or
 * round a number. Its code can, if it only reads fields and tests them for equality, as what IDEs,
 * Lombok, Kotlin and records generate does. Code that computes with the fields is refused. Code
 * that does neither, or is not to be had, leaves the class {@link #doubtful}.
 */
final class EqualityScan {
  private static final String ONE_OBJECT = "(Ljava/lang/Object;)Z";

  private final Class<?> type;
  private final KeyCode code;
  private final Set<String> following = new HashSet<>();
  private final Set<Class<?>> accepted = new LinkedHashSet<>();
  private final Set<Class<?>> shortCuts = new HashSet<>();
  private final Class<?> declarer;
  private boolean comparesClasses;

  /** The fields that {@code equals} reads, and at how many places. */
  final Map<Field, Integer> compared = new HashMap<>();

  /** The methods without parameters that it calls on a key, each with the field it just returns. */
  final Map<String, Optional<Field>> getters = new HashMap<>();

  /** Whether {@code equals} is the one that the compiler gives a record. */
  boolean implicit;

  /** Whether only a {@link Probe} can tell that {@code equals} is exact. */
  boolean doubtful;

  /** Whether two subclasses may each be equal to this class, and yet not to each other. */
  boolean relatesClasses;

  EqualityScan(Class<?> type, KeyCode code) {
    this.type = type;
    this.code = code;
    Body equals = code.method("equals", ONE_OBJECT);
    if (equals == null) {
      throw new Refusal(type.getName() + " has no equals method of its own");
    }
    declarer = equals.owner();
    follow(equals);
  }

  /**
   * Returns the type whose instances {@code equals} takes for its own kind, whatever their class.
   */
  Class<?> kind() {
    if (comparesClasses) {
      return type;
    }
    return accepted.stream()
        .filter(each -> !shortCuts.contains(each))
        .reduce((one, other) -> one.isAssignableFrom(other) ? other : one)
        .orElse(declarer);
  }

  private void follow(Body body) {
    if (body.isUnknown()) {
      take(Step.REFLECTS);
    } else if (following.add(body.id())) {
      List<Instruction> steps = body.instructions();
      for (int i = 0; i < steps.size(); i++) {
        Instruction instruction = steps.get(i);
        Instruction previous = steps.get(Math.max(0, i - 1));
        if (previous.loadsFirstArgument() && body.signature().endsWith(ONE_OBJECT)) {
          noteTypeTest(steps, i);
        }
        Step step = visit(instruction, previous);
        if (step == Step.LOSSY) {
          throw lossy(
              instruction.owner().isEmpty()
                  ? "computes with its fields"
                  : "uses " + instruction.owner() + '.' + instruction.name());
        }
        take(step);
      }
      following.remove(body.id());
    }
  }

  private void take(Step step) {
    boolean anyField = step == Step.COMPARES_ALL || step == Step.REFLECTS;
    relatesClasses |= step == Step.RELATES_CLASSES || step == Step.COMPARES_ALL;
    comparesClasses |= relatesClasses || anyField || step == Step.READS_CLASS;
    doubtful |= step == Step.DOUBTFUL || step == Step.REFLECTS;
    if (anyField) {
      compareAllFields();
    }
  }

  private Step visit(Instruction instruction, Instruction previous) {
    if (instruction.opcode() == ClassFile.GETFIELD) {
      Field field = code.field(instruction);
      if (field == null) {
        return Step.LOSSY;
      }
      compared.merge(field, 1, Integer::sum);
      return Step.EXACT;
    } else if (instruction.opcode() == ClassFile.INVOKEDYNAMIC) {
      return visitGenerated(instruction);
    }
    return instruction.isCall() ? visitCall(instruction, previous) : Step.of(instruction, previous);
  }

  private Step visitCall(Instruction call, Instruction previous) {
    if (call.isSuperCall() && call.owner().equals("java.lang.Object")) {
      return Step.EXACT; // Identity, which no copy of the key passes.
    }
    Step known = call.isSuperCall() ? null : Step.ofCall(call);
    if (known != null) {
      return known;
    }
    Body own = code.target(call, previous);
    Body body = own != null ? own : code.helper(call);
    if (body == null) {
      return Step.LOSSY;
    } else if (call.isVirtual() && call.takesNoArguments()) {
      getters.put(call.name(), Optional.ofNullable(onlyField(body)));
    }
    follow(body);
    return Step.EXACT;
  }

  private Step visitGenerated(Instruction call) {
    if (type.isRecord() && call.name().equals("equals")) {
      implicit = true;
      compareAllFields();
      return Step.EXACT;
    }
    return call.name().equals("typeSwitch") ? Step.DOUBTFUL : Step.LOSSY;
  }

  /** Notes a test or cast of the object that {@code equals} was given. */
  private void noteTypeTest(List<Instruction> steps, int at) {
    Instruction test = steps.get(at);
    boolean instanceOf = test.opcode() == ClassFile.INSTANCEOF;
    Class<?> tested =
        instanceOf || test.opcode() == ClassFile.CHECKCAST ? code.load(test.owner()) : null;
    if (tested == null) {
      return;
    } else if (tested.isAssignableFrom(type)) {
      accepted.add(tested);
      if (instanceOf && triesAnotherTypeAfter(steps, at)) {
        shortCuts.add(tested);
      }
    } else if (!tested.isInterface() && !declarer.isAssignableFrom(tested)) {
      throw lossy("also takes a " + tested.getName());
    }
  }

  /** Returns whether an object that fails a type test goes on to another, or to the superclass. */
  private static boolean triesAnotherTypeAfter(List<Instruction> steps, int test) {
    Instruction branch = steps.get(test + 1);
    return branch.opcode() == ClassFile.IFEQ
        && steps.stream()
            .filter(step -> step.position() >= branch.target() && !step.loadsVariable())
            .limit(1)
            .anyMatch(next -> next.opcode() == ClassFile.INSTANCEOF || next.isSuperCall());
  }

  private @Nullable Field onlyField(Body getter) {
    List<Instruction> reads =
        getter.instructions().stream().filter(step -> step.opcode() == ClassFile.GETFIELD).toList();
    return reads.size() == 1 ? code.field(reads.get(0)) : null;
  }

  private void compareAllFields() {
    for (Field field : KeyCode.fields(type)) {
      if (!Modifier.isTransient(field.getModifiers())) {
        compared.putIfAbsent(field, 1);
      }
    }
  }

  private Refusal lossy(String step) {
    return new Refusal(
        "the equals method of %s %s, so equal keys may differ in content"
            .formatted(type.getName(), step));
  }
}
