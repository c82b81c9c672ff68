package dev.larder.tier.codec;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The instructions of a class's methods, as chapters 4 and 6 of the JVM specification give them.
 */
final class ClassFile {
  static final int GETFIELD = 180;
  static final int PUTFIELD = 181;
  static final int INVOKEVIRTUAL = 182;
  static final int INVOKESPECIAL = 183;
  static final int INVOKESTATIC = 184;
  static final int INVOKEINTERFACE = 185;
  static final int INVOKEDYNAMIC = 186;

  /** An opcode, and the field or method that it names, if any. */
  record Instruction(int opcode, String owner, String name, String descriptor) {}

  private final Map<Integer, String> texts = new HashMap<>();
  private final Map<Integer, int[]> references = new HashMap<>();
  private final Map<String, byte[]> code = new HashMap<>();

  private ClassFile(DataInputStream in) throws IOException {
    in.skipNBytes(8);
    readConstants(in);
    in.skipNBytes(6);
    in.skipNBytes(2L * in.readUnsignedShort());
    readMembers(in); // Fields, then methods.
    readMembers(in);
  }

  static ClassFile of(Class<?> type) {
    try (InputStream in =
        type.getResourceAsStream('/' + type.getName().replace('.', '/') + ".class")) {
      if (in == null) {
        throw new Refusal(type.getName() + " has no class file to show what its equals compares");
      }
      return new ClassFile(new DataInputStream(new ByteArrayInputStream(in.readAllBytes())));
    } catch (IOException e) {
      throw new Refusal("the class file of " + type.getName() + " cannot be read", e);
    }
  }

  /** Returns a method's instructions, or null if this class has no code for it. */
  @Nullable List<Instruction> instructions(String name, String descriptor) {
    byte[] attribute = code.get(name + descriptor);
    if (attribute == null) {
      return null;
    }
    ByteBuffer bytes = ByteBuffer.wrap(attribute).slice(8, ByteBuffer.wrap(attribute).getInt(4));
    List<Instruction> instructions = new ArrayList<>();
    for (int at = 0; at < bytes.limit(); at += length(bytes, at)) {
      int opcode = bytes.get(at) & 0xFF;
      if (opcode >= GETFIELD && opcode <= INVOKEDYNAMIC) {
        int member = bytes.getChar(at + 1);
        int nameAndType = reference(member, 1);
        String owner = opcode == INVOKEDYNAMIC ? "" : text(reference(reference(member, 0), 0));
        instructions.add(
            new Instruction(
                opcode,
                owner.replace('/', '.'),
                text(reference(nameAndType, 0)),
                text(reference(nameAndType, 1))));
      } else {
        instructions.add(new Instruction(opcode, "", "", ""));
      }
    }
    return instructions;
  }

  private void readConstants(DataInputStream in) throws IOException {
    int count = in.readUnsignedShort();
    int index = 1;
    while (index < count) {
      int kind = in.readUnsignedByte();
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
          code.put(signature, body);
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
