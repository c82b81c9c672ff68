package dev.larder.tier.codec;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The instructions of a class's methods, as chapters 4 and 6 of the JVM specification give them.
 */
final class ClassFile {
  static final int AASTORE = 83;
  static final int IFEQ = 153;
  static final int GETSTATIC = 178;
  static final int GETFIELD = 180;
  static final int PUTFIELD = 181;
  static final int INVOKEVIRTUAL = 182;
  static final int INVOKESPECIAL = 183;
  static final int INVOKESTATIC = 184;
  static final int INVOKEINTERFACE = 185;
  static final int INVOKEDYNAMIC = 186;
  static final int CHECKCAST = 192;
  static final int INSTANCEOF = 193;
  private static final int LDC = 18;
  private static final int LDC_W = 19;
  private static final int CLASS_CONSTANT = 7;

  /**
   * An opcode, and the class, field or method that it names, if any.
   *
   * @param target the position that an {@link #IFEQ} jumps to
   */
  record Instruction(
      int position, int opcode, String owner, String name, String descriptor, int target) {
    boolean isCall() {
      return opcode >= INVOKEVIRTUAL && opcode <= INVOKEINTERFACE;
    }

    boolean isVirtual() {
      return opcode == INVOKEVIRTUAL || opcode == INVOKEINTERFACE;
    }

    /** Also true of a private method's call in old class files. */
    boolean isSuperCall() {
      return opcode == INVOKESPECIAL && !name.equals("<init>");
    }

    boolean takesNoArguments() {
      return descriptor.startsWith("()");
    }

    boolean loadsVariable() {
      return opcode == 25 || (opcode >= 42 && opcode <= 45); // aload
    }

    boolean storesVariable() {
      return opcode == 58 || (opcode >= 75 && opcode <= 78); // astore
    }

    boolean loadsFirstArgument() {
      return opcode == 43; // aload_1
    }

    boolean yieldsClass() {
      return (opcode == LDC || opcode == LDC_W)
          ? !owner.isEmpty()
          : (opcode != PUTFIELD && opcode != GETFIELD && descriptor.endsWith("Ljava/lang/Class;"));
    }
  }

  private final Map<Integer, String> texts = new HashMap<>();
  private final Map<Integer, int[]> references = new HashMap<>();
  private final Set<Integer> classConstants = new HashSet<>();
  private final Map<String, List<Instruction>> methods = new HashMap<>();

  private ClassFile(DataInputStream in) throws IOException {
    in.skipNBytes(8);
    readConstants(in);
    in.skipNBytes(6);
    in.skipNBytes(2L * in.readUnsignedShort());
    readMembers(in); // Fields, then methods.
    readMembers(in);
  }

  /** Returns nothing for a class that was made at run time, or whose loader keeps its file back. */
  static Optional<ClassFile> of(Class<?> type) {
    try (InputStream in = type.getResourceAsStream(resourceName(type))) {
      return in == null
          ? Optional.empty()
          : Optional.of(
              new ClassFile(new DataInputStream(new ByteArrayInputStream(in.readAllBytes()))));
    } catch (IOException e) {
      throw new Refusal("the class file of " + type.getName() + " cannot be read", e);
    }
  }

  static boolean existsFor(Class<?> type) {
    return type.getResource(resourceName(type)) != null;
  }

  /** Returns the instructions of each method that has code, by its name and descriptor. */
  Map<String, List<Instruction>> methods() {
    return methods;
  }

  private static String resourceName(Class<?> type) {
    return '/' + type.getName().replace('.', '/') + ".class";
  }

  private List<Instruction> instructions(byte[] attribute) {
    ByteBuffer bytes = ByteBuffer.wrap(attribute).slice(8, ByteBuffer.wrap(attribute).getInt(4));
    List<Instruction> instructions = new ArrayList<>();
    for (int at = 0; at < bytes.limit(); at += length(bytes, at)) {
      instructions.add(instruction(bytes, at));
    }
    return instructions;
  }

  private Instruction instruction(ByteBuffer bytes, int at) {
    int opcode = bytes.get(at) & 0xFF;
    if (opcode >= GETSTATIC && opcode <= INVOKEDYNAMIC) {
      int member = bytes.getChar(at + 1);
      int nameAndType = reference(member, 1);
      String owner = opcode == INVOKEDYNAMIC ? "" : className(reference(member, 0));
      return new Instruction(
          at, opcode, owner, text(reference(nameAndType, 0)), text(reference(nameAndType, 1)), 0);
    }
    int constant =
        switch (opcode) {
          case LDC -> bytes.get(at + 1) & 0xFF;
          case LDC_W, CHECKCAST, INSTANCEOF -> bytes.getChar(at + 1);
          default -> 0;
        };
    String owner = classConstants.contains(constant) ? className(constant) : "";
    return new Instruction(
        at, opcode, owner, "", "", opcode == IFEQ ? at + bytes.getShort(at + 1) : 0);
  }

  private String className(int index) {
    return text(reference(index, 0)).replace('/', '.');
  }

  private void readConstants(DataInputStream in) throws IOException {
    int count = in.readUnsignedShort();
    int index = 1;
    while (index < count) {
      int kind = in.readUnsignedByte();
      if (kind == CLASS_CONSTANT) {
        classConstants.add(index);
      }
      switch (kind) {
        case 1 -> texts.put(index, in.readUTF());
        case 7, 8, 16, 19, 20 -> references.put(index, new int[] {in.readUnsignedShort()});
        case 9, 10, 11, 12, 17, 18 ->
            references.put(index, new int[] {in.readUnsignedShort(), in.readUnsignedShort()});
        case 15 -> in.skipNBytes(3);
        case 3, 4 -> in.skipNBytes(4);
        case 5, 6 -> in.skipNBytes(8);
        default -> throw new IOException("Unknown kind of constant: " + kind);
      }
      index += kind == 5 || kind == 6 ? 2 : 1;
    }
  }

  private void readMembers(DataInputStream in) throws IOException {
    for (int members = in.readUnsignedShort(); members > 0; members--) {
      in.skipNBytes(2);
      String signature = text(in.readUnsignedShort()) + text(in.readUnsignedShort());
      for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
        String name = text(in.readUnsignedShort());
        byte[] body = in.readNBytes(in.readInt());
        if (name.equals("Code")) {
          methods.put(signature, instructions(body));
        }
      }
    }
  }

  private String text(int index) {
    return requireNonNull(texts.get(index));
  }

  private int reference(int index, int position) {
    return requireNonNull(references.get(index))[position];
  }

  private static int length(ByteBuffer code, int at) {
    int opcode = code.get(at) & 0xFF;
    int table = (at + 4) & ~3; // A switch's operands are aligned to four bytes.
    return switch (opcode) {
      case 16, 18, 21, 22, 23, 24, 25, 54, 55, 56, 57, 58, 169, 188 -> 2;
      case 17, 19, 20, 132, 178, 179, 180, 181, 182, 183, 184, 187, 189, 192, 193, 198, 199 -> 3;
      case 197 -> 4;
      case 185, 186, 200, 201 -> 5;
      case 196 -> (code.get(at + 1) & 0xFF) == 132 ? 6 : 4;
      case 170 -> table - at + 16 + 4 * (code.getInt(table + 8) - code.getInt(table + 4));
      case 171 -> table - at + 8 + 8 * code.getInt(table + 4);
      default -> opcode >= 153 && opcode <= 168 ? 3 : 1;
    };
  }
}
