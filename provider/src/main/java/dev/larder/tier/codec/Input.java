package dev.larder.tier.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads what {@link Output} wrote. No length is believed beyond the bytes that remain. */
final class Input extends InputStream {
  private final byte[] bytes;
  private int position;

  Input(byte[] bytes) {
    this.bytes = bytes;
  }

  int readByte() {
    return bytes[take(1)] & 0xFF;
  }

  long readNumber() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = readByte();
      zigzag |= (next & 0x7FL) << shift;
      if (next < 0x80) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw Refusal.damaged("a number is too long");
  }

  int readInt() {
    return Math.toIntExact(readNumber());
  }

  long readFixed() {
    long value = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      value = (value << 8) | readByte();
    }
    return value;
  }

  /** Reads the number of items that follow, each of which takes at least a byte. */
  int readCount() {
    return fitting(readNumber());
  }

  byte[] readBlock() {
    int start = take(readNumber());
    return Arrays.copyOfRange(bytes, start, position);
  }

  String readText() {
    long length = readNumber();
    if (length >= 0) {
      int start = take(length);
      return new String(bytes, start, position - start, UTF_8);
    }
    char[] chars = new char[fitting(-length)];
    for (int i = 0; i < chars.length; i++) {
      chars[i] = (char) ((readByte() << 8) | readByte());
    }
    return new String(chars);
  }

  /** Returns a view of the bytes that remain, and reads none of them. */
  ByteBuffer peek() {
    return ByteBuffer.wrap(bytes, position, available());
  }

  @Override
  public int available() {
    return bytes.length - position;
  }

  @Override
  public int read() {
    return available() == 0 ? -1 : readByte();
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    int count = Math.min(length, available());
    System.arraycopy(bytes, take(count), target, offset, count);
    return count == 0 && length > 0 ? -1 : count;
  }

  private int take(long length) {
    int start = position;
    position += fitting(length);
    return start;
  }

  private int fitting(long length) {
    if (length < 0 || length > available()) {
      throw Refusal.damaged("it ends too early");
    }
    return (int) length;
  }
}
