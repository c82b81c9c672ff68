package dev.larder.tier.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.util.Arrays;

/** A growing buffer with a size limit. */
final class Output extends OutputStream {
  private final int limit;
  private byte[] buffer = new byte[32];
  private int size;

  Output(int limit) {
    this.limit = limit;
  }

  int size() {
    return size;
  }

  void writeByte(int value) {
    reserve(1);
    buffer[size++] = (byte) value;
  }

  /** Writes a zigzag varint: seven bits a byte, lowest first. */
  void writeNumber(long value) {
    long rest = (value << 1) ^ (value >> 63);
    while ((rest & ~0x7FL) != 0) {
      writeByte((int) rest | 0x80);
      rest >>>= 7;
    }
    writeByte((int) rest);
  }

  void writeFixed(long value) {
    for (int shift = 56; shift >= 0; shift -= 8) {
      writeByte((int) (value >>> shift));
    }
  }

  void writeBlock(byte[] bytes) {
    writeNumber(bytes.length);
    write(bytes, 0, bytes.length);
  }

  /** Writes UTF-8, or UTF-16 after a negative length where UTF-8 would lose a lone surrogate. */
  void writeText(String text) {
    if (isWellFormed(text)) {
      writeBlock(text.getBytes(UTF_8));
      return;
    }
    writeNumber(-text.length());
    for (int i = 0; i < text.length(); i++) {
      writeByte(text.charAt(i) >>> 8);
      writeByte(text.charAt(i));
    }
  }

  @Override
  public void write(int value) {
    writeByte(value);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    reserve(length);
    System.arraycopy(bytes, offset, buffer, size, length);
    size += length;
  }

  /** Removes and returns what was written from {@code start} on. */
  byte[] cut(int start) {
    byte[] tail = Arrays.copyOfRange(buffer, start, size);
    size = start;
    return tail;
  }

  byte[] toByteArray() {
    return size == buffer.length ? buffer : Arrays.copyOf(buffer, size);
  }

  private void reserve(int more) {
    if (more > buffer.length - size) {
      if (more > limit - size) {
        throw new Refusal("it is larger than the limit of " + limit + " bytes");
      }
      buffer = Arrays.copyOf(buffer, Math.min(limit, Math.max(size + more, 2 * buffer.length)));
    }
  }

  private static boolean isWellFormed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return text.codePoints().noneMatch(c -> Character.getType(c) == Character.SURROGATE);
      }
    }
    return true;
  }
}
