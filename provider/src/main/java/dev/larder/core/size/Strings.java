package dev.larder.core.size;

/** Sizes text, which takes one byte a character if all are Latin-1 and two otherwise. */
final class Strings {
  private static final long STRING = Layout.instance(String.class);
  private static final int WORTH_SCANNING = 96;

  /** A string picks its spliterator by its encoding, which thus shows without a scan. */
  private static final Class<?> WIDE_SPLITERATOR = spliteratorOf("\u0100");

  private static final boolean SPLITERATOR_TELLS = WIDE_SPLITERATOR != spliteratorOf("a");

  private Strings() {}

  static long sizeOf(String text) {
    return STRING + Layout.array(text.length(), isWide(text) ? 2 : 1);
  }

  /** The array behind a {@code StringBuilder} or {@code StringBuffer}. */
  static long buffer(CharSequence text, int capacity) {
    return Layout.array(capacity, isWide(text.toString()) ? 2 : 1);
  }

  private static boolean isWide(String text) {
    int length = text.length();
    if (length > WORTH_SCANNING && SPLITERATOR_TELLS) {
      return spliteratorOf(text) == WIDE_SPLITERATOR;
    }
    int bits = 0;
    for (int i = 0; i < length; i++) {
      bits |= text.charAt(i);
    }
    return bits > 0xFF || !Layout.COMPACT_STRINGS;
  }

  private static Class<?> spliteratorOf(String text) {
    return text.chars().spliterator().getClass();
  }
}
