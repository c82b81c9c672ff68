package dev.larder.tier.codec;

import dev.larder.tier.codec.ClassFile.Instruction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What one instruction of an {@code equals} method means for the key's stored form. */
enum Step {
  /** Moves data or tests it for equality, and loses nothing. */
  EXACT(
      ".*\\.equals\\(Ljava/lang/Object;\\)Z",
      "java\\.util\\.Objects\\.(equals|deepEquals|isNull|nonNull|requireNonNull)\\(.*",
      "java\\.util\\.Arrays\\.(equals|deepEquals)\\((\\[([ZBCSIJFD]|L[^;]+;)){2}\\)Z",
      "java\\.util\\.(Arrays\\.asList|List\\.of|Optional\\.of(Nullable)?)\\(.*",
      "java\\.util\\.Collections\\.unmodifiable(List|Set|Map)\\(.*",
      "java\\.util\\.(List|Set|Map)\\.copyOf\\(.*|\\[.*\\.clone\\(.*",
      "java\\.lang\\.(Double|Float)\\.(doubleToLongBits|floatToIntBits)\\(.*",
      "java\\.lang\\.(Double|Float|Integer|Long|Short|Byte|Boolean|Character)\\.compare(To)?\\(.*",
      "java\\.lang\\.String\\.compareTo\\(.*",
      "java\\.lang\\.(?!String)\\w+\\.valueOf\\([ZBCSIJFD]\\).*",
      "java\\.lang\\.(Integer\\.int|Long\\.long|Boolean\\.boolean|Double\\.double)Value.*",
      "java\\.lang\\.Class\\.(isInstance|cast|getName)\\(.*",
      "com\\.google\\.common\\.base\\.Objects\\.equal\\(.*",
      "kotlin\\.jvm\\.internal\\.Intrinsics\\.(areEqual|checkNotNull\\w*)\\(.*",
      "org\\.springframework\\.util\\.ObjectUtils\\.nullSafeEquals\\(.*",
      "org\\.apache\\.commons\\.lang3?\\.StringUtils\\.equals\\(.*",
      "org\\.apache\\.commons\\.lang3?\\.builder\\.EqualsBuilder\\.(<init>|append|isEq|build).*",
      "org\\.hibernate\\.(Hibernate\\.unproxy|proxy\\.\\w+\\.getHibernateLazyInitializer)\\(.*"),

  /** Asks for an object's class, perhaps through a proxy. */
  READS_CLASS(
      ".*\\.getClass\\(\\)Ljava/lang/Class;",
      "org\\.hibernate\\.[\\w.]+\\.get(Class\\w*|PersistentClass)\\(.*",
      "org\\.springframework\\.[\\w.]+\\.get(User|Target)Class\\(.*"),

  /** Takes a class for equal to its subclasses, though not those to each other. */
  RELATES_CLASSES("java\\.lang\\.Class\\.isAssignableFrom\\(.*"),

  /** Compares all fields that are not transient, and relates classes. */
  COMPARES_ALL(".*\\.EqualsBuilder\\.reflection(Equals|Append)\\(.*"),

  /** May read any field. */
  REFLECTS("java\\.lang\\.(Class|reflect\\.\\w+)\\..*"),

  /** Is harmless in most methods, but not in all: the key has to be tried. */
  DOUBTFUL(
      ".*\\.hashCode\\(\\)I",
      "java\\.math\\.BigDecimal\\.(compareTo|stripTrailingZeros)\\(.*",
      "java\\.(util|sql)\\.(Date|Timestamp)\\.(<init>\\(J|getTime\\().*",
      "java\\.util\\.(\\w*List\\.(size|get|isEmpty|iterator)|Iterator\\.(hasNext|next))\\(.*",
      "java\\.util\\.Optional\\.(isPresent|isEmpty|get|orElse)\\(.*",
      "java\\.lang\\.\\w+(Exception|Error)\\.<init>.*"),

  /** Can make different data look the same, as arithmetic and {@code toLowerCase} do. */
  LOSSY;

  private final Pattern calls;

  /** Takes patterns for the calls of this kind, each as owner, name and descriptor. */
  Step(String... calls) {
    this.calls = Pattern.compile(String.join("|", calls));
  }

  /** Returns what a call of a well-known method does, or null for any other method. */
  static @Nullable Step ofCall(Instruction call) {
    String method = call.owner() + '.' + call.name() + call.descriptor();
    for (Step step : values()) {
      if (step.calls.matcher(method).matches()) {
        return step;
      }
    }
    return null;
  }

  /** Returns what an instruction other than a call or a field's access does. */
  static Step of(Instruction instruction, Instruction previous) {
    int opcode = instruction.opcode();
    return switch (opcode) {
      case 153, 154, 159, 160, 165, 166, 198, 199 -> EXACT; // Branches on equal, unequal and null.
      case 167, 187, 192, 193 -> EXACT; // goto, new, checkcast, instanceof
      case 83, 189 -> EXACT; // Fill and make the array of a call with variable arguments.
      case 133, 135, 141 -> EXACT; // Conversions to a wider type.
      case 155, 156, 157, 158, 161, 162, 163, 164, 170, 171 -> DOUBTFUL; // Other branches.
      case 46, 47, 48, 49, 50, 51, 52, 53, 132, 190 -> DOUBTFUL; // Loops over arrays.
      // And, or and xor: of truth values they are only branches, and of numbers they drop bits.
      case 126, 128, 130 -> previous.descriptor().matches("(.*\\))?Z") ? DOUBTFUL : LOSSY;
      case 178, 191 -> DOUBTFUL; // getstatic, athrow
      default ->
          opcode <= 45 // Constants and loads of variables.
                  || (opcode >= 54 && opcode <= 78) // Stores of variables.
                  || (opcode >= 87 && opcode <= 95) // pop, dup, swap
                  || (opcode >= 148 && opcode <= 152) // Comparisons of long, float and double.
                  || (opcode >= 172 && opcode <= 177) // Returns.
              ? EXACT
              : LOSSY;
    };
  }
}
