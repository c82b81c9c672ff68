package dev.larder.tier.codec;

import dev.larder.tier.codec.ClassFile.Instruction;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the fields that a key class's {@code equals} and {@code hashCode} use, from its class file.
 *
 * <p>Sampling instances cannot show that {@code equals} is exact, that it does not ignore case or
 * round a number. Its code can: it may read fields, directly or through the class's own methods,
 * and test them for equality, and nothing else. What IDEs, Lombok, Kotlin and records generate
 * passes.
 */
final class EqualityScan {
  private static final String EQUALS = "(Ljava/lang/Object;)Z";

  /** Methods that compare exactly or lose nothing, as owner, name and descriptor. */
  private static final Pattern EXACT =
      Pattern.compile(
          String.join(
              "|",
              ".*\\.(equals\\(Ljava/lang/Object;\\)Z|hashCode\\(\\)I)",
              "java\\.util\\.Objects\\.(equals|deepEquals|isNull|nonNull)\\(.*",
              "java\\.util\\.Arrays\\.(equals|deepEquals)\\((\\[([ZBCSIJFD]|L[^;]+;)){2}\\)Z",
              "java\\.lang\\.(Double|Float)\\.(compare|doubleToLongBits|floatToIntBits)\\(.*",
              "java\\.lang\\.(?!String)\\w+\\.valueOf\\([ZBCSIJFD]\\).*",
              "java\\.lang\\.(Integer\\.int|Long\\.long|Boolean\\.boolean|Double\\.double)Value.*",
              "java\\.lang\\.Class\\.(isInstance|cast)\\(.*",
              "com\\.google\\.common\\.base\\.Objects\\.equal\\(.*",
              "kotlin\\.jvm\\.internal\\.Intrinsics\\.(areEqual|checkNotNull\\w*)\\(.*",
              "org\\.springframework\\.util\\.ObjectUtils\\.nullSafeEquals\\(.*",
              "org\\.apache\\.commons\\.lang3?\\.builder\\.EqualsBuilder\\.(<init>|append|isEq).*"));

  private final Class<?> type;
  private final Map<Class<?>, ClassFile> files = new HashMap<>();
  private final Set<String> following = new HashSet<>();

  /** The fields that {@code equals} reads, and at how many places. */
  final Map<Field, Integer> compared = new HashMap<>();

  /** The fields that {@code hashCode} reads. */
  final Set<Field> hashed = new HashSet<>();

  /** The fields in which {@code hashCode} remembers its work. */
  final Set<Field> memos = new HashSet<>();

  /** Whether {@code equals} is the one that the compiler gives a record. */
  boolean implicit;

  private boolean comparesClasses;

  EqualityScan(Class<?> type) {
    this.type = type;
    Class<?> declarer = follow(type, "equals", EQUALS, true);
    if (declarer == null) {
      throw new Refusal(type.getName() + " has no equals method of its own");
    } else if (!declarer.equals(type) && !comparesClasses) {
      throw new Refusal(
          "%s inherits an equals from %s by which objects of other classes can be equal to it"
              .formatted(type.getName(), declarer.getName()));
    }
    follow(type, "hashCode", "()I", false);
  }

  /** Scans the method that a call on {@code start} reaches, and returns the class that has it. */
  private @Nullable Class<?> follow(
      Class<?> start, String name, String descriptor, boolean inEquals) {
    for (Class<?> level = start; !Classes.belongsToJdk(level); level = level.getSuperclass()) {
      List<Instruction> code =
          files.computeIfAbsent(level, ClassFile::of).instructions(name, descriptor);
      if (code != null) {
        String method = level.getName() + '.' + name + descriptor;
        if (following.add(method)) {
          for (int i = 0; i < code.size(); i++) {
            visit(code.get(i), i > 0 && loadsVariable(code.get(i - 1).opcode()), inEquals);
          }
          following.remove(method);
        }
        return level;
      }
    }
    return null;
  }

  private void visit(Instruction instruction, boolean afterVariable, boolean inEquals) {
    boolean understood =
        switch (instruction.opcode()) {
          case ClassFile.GETFIELD, ClassFile.PUTFIELD -> visitField(instruction, inEquals);
          case ClassFile.INVOKEVIRTUAL,
              ClassFile.INVOKESPECIAL,
              ClassFile.INVOKESTATIC,
              ClassFile.INVOKEINTERFACE ->
              visitCall(instruction, afterVariable, inEquals);
          case ClassFile.INVOKEDYNAMIC -> visitGenerated(instruction);
          default -> onlyMovesOrTests(instruction.opcode());
        };
    if (inEquals && !understood) {
      String step =
          instruction.owner().isEmpty()
              ? "computes with its fields"
              : "uses " + instruction.owner() + '.' + instruction.name();
      throw new Refusal(
          "the equals method of %s %s, so equal keys may differ in content"
              .formatted(type.getName(), step));
    }
  }

  private boolean visitField(Instruction access, boolean inEquals) {
    Class<?> owner = ownLevel(access.owner());
    if (owner == null) {
      return false;
    }
    Field field =
        fields(owner).stream()
            .filter(candidate -> candidate.getName().equals(access.name()))
            .findFirst()
            .orElse(null);
    if (field == null) {
      return false;
    } else if (access.opcode() == ClassFile.PUTFIELD) {
      memos.add(field);
      return false;
    } else if (inEquals) {
      compared.merge(field, 1, Integer::sum);
    } else {
      hashed.add(field);
    }
    return true;
  }

  private boolean visitCall(Instruction call, boolean afterVariable, boolean inEquals) {
    String name = call.name();
    boolean virtual =
        call.opcode() == ClassFile.INVOKEVIRTUAL || call.opcode() == ClassFile.INVOKEINTERFACE;
    if (virtual && name.equals("getClass")) {
      comparesClasses |= inEquals;
      return true;
    } else if (name.equals("reflectionEquals") && call.owner().endsWith(".EqualsBuilder")) {
      compareAllFields();
      return true;
    } else if (call.opcode() != ClassFile.INVOKESPECIAL || name.equals("<init>")) {
      if (EXACT.matcher(call.owner() + '.' + name + call.descriptor()).matches()) {
        return true;
      }
    }
    Class<?> owner = ownLevel(call.owner());
    if (owner == null) {
      // A getter called on a key through an interface, or toString through Object.
      boolean onKey = virtual && afterVariable && call.descriptor().startsWith("()");
      return onKey && isSupertype(type, call.owner()) && follows(type, call, inEquals);
    }
    return follows(virtual ? type : owner, call, inEquals);
  }

  private boolean follows(Class<?> start, Instruction call, boolean inEquals) {
    return follow(start, call.name(), call.descriptor(), inEquals) != null;
  }

  private boolean visitGenerated(Instruction call) {
    if (type.isRecord() && call.name().equals("equals")) {
      implicit = true;
      compareAllFields();
      return true;
    }
    return false;
  }

  private void compareAllFields() {
    for (Field field : fields(type)) {
      if (!Modifier.isTransient(field.getModifiers())) {
        compared.putIfAbsent(field, 1);
      }
    }
  }

  private @Nullable Class<?> ownLevel(String name) {
    for (Class<?> level = type; !Classes.belongsToJdk(level); level = level.getSuperclass()) {
      if (level.getName().equals(name)) {
        return level;
      }
    }
    return null;
  }

  /** Returns the instance fields that the application declares in a class and above it. */
  static List<Field> fields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> level = type; !Classes.belongsToJdk(level); level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          fields.add(field);
        }
      }
    }
    return fields;
  }

  private static boolean isSupertype(@Nullable Class<?> type, String name) {
    return type != null
        && (type.getName().equals(name)
            || isSupertype(type.getSuperclass(), name)
            || List.of(type.getInterfaces()).stream().anyMatch(each -> isSupertype(each, name)));
  }

  private static boolean loadsVariable(int opcode) {
    return opcode == 25 || (opcode >= 42 && opcode <= 45); // aload
  }

  private static boolean onlyMovesOrTests(int opcode) {
    return switch (opcode) {
      case 153, 154, 159, 160, 165, 166, 198, 199 -> true; // Branches on equal, unequal and null.
      case 167, 187, 192, 193 -> true; // goto, new, checkcast, instanceof
      default ->
          opcode <= 45 // Constants and loads of variables.
              || (opcode >= 54 && opcode <= 78) // Stores of variables.
              || (opcode >= 87 && opcode <= 95) // pop, dup, swap
              || (opcode >= 148 && opcode <= 152) // Comparisons of long, float and double.
              || (opcode >= 172 && opcode <= 177); // Returns.
    };
  }
}
