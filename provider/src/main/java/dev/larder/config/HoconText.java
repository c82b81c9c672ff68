package dev.larder.config;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * One pass over HOCON or JSON before the parser, which recurses, sees it. The pass refuses deep
 * nesting, and in HOCON it quotes the reserved characters that cache names hold, so that {@code
 * com.shop.*}, {@code Order$Line} and {@code Order##NaturalId} need no quotes. Lines keep their
 * numbers.
 */
final class HoconText {
  /** Each bracket and each dot of a key is a level. */
  static final int MAX_DEPTH = 64;

  private static final String NATURAL_ID = "##NaturalId";

  private final String text;
  private final String fileName;
  private final boolean quoteReserved;
  private final StringBuilder result = new StringBuilder();
  private final Deque<Integer> outerDepths = new ArrayDeque<>();
  private int position;
  private int depth;
  private int dots;
  private boolean atNewLine;

  private HoconText(String text, String fileName, boolean quoteReserved) {
    this.text = text;
    this.fileName = fileName;
    this.quoteReserved = quoteReserved;
  }

  static String prepare(String text, String fileName, boolean quoteReserved) {
    var pass = new HoconText(text, fileName, quoteReserved);
    while (pass.position < text.length()) {
      pass.step();
    }
    return pass.result.toString();
  }

  private void step() {
    char c = text.charAt(position);
    if (at("\"\"\"")) {
      int end = indexOrEnd("\"\"\"", position + 3);
      while (end < text.length() && text.charAt(end) == '"') {
        end++;
      }
      copyTo(end);
    } else if (c == '"') {
      copyTo(endOfString());
    } else if (at(NATURAL_ID)
        && position > 0
        && !Character.isWhitespace(text.charAt(position - 1))) {
      quote(NATURAL_ID);
    } else if (c == '#' || at("//")) {
      copyTo(indexOrEnd("\n", position));
    } else if (c == '*' || (c == '$' && !at("${"))) {
      quote(String.valueOf(c));
    } else {
      trackDepth(c);
      copyTo(position + 1);
    }
  }

  private void trackDepth(char c) {
    switch (c) {
      case '{', '[' -> {
        outerDepths.push(depth);
        depth += dots + 1;
        dots = 0;
      }
      case '}', ']' -> {
        depth = outerDepths.isEmpty() ? 0 : outerDepths.pop();
        dots = 0;
      }
      case ',' -> dots = 0;
      case '\n' -> atNewLine = true;
      case ' ', '\t', '=', ':' -> {}
      default -> {
        // A key's dots count until the next key, since its bracket may open on a later line.
        dots = (atNewLine ? 0 : dots) + (c == '.' ? 1 : 0);
        atNewLine = false;
      }
    }
    if (depth + dots > MAX_DEPTH) {
      long line = 1 + text.chars().limit(position).filter(each -> each == '\n').count();
      throw tooDeep(fileName + ":" + line);
    }
  }

  static SettingsException tooDeep(String where) {
    return new SettingsException(where, "nested more than " + MAX_DEPTH + " levels deep");
  }

  private int endOfString() {
    int end = position + 1;
    while (end < text.length() && text.charAt(end) != '"' && text.charAt(end) != '\n') {
      end += text.charAt(end) == '\\' ? 2 : 1;
    }
    return Math.min(end + 1, text.length());
  }

  private boolean at(String token) {
    return text.startsWith(token, position);
  }

  private int indexOrEnd(String token, int from) {
    int index = text.indexOf(token, from);
    return index < 0 ? text.length() : index;
  }

  private void copyTo(int end) {
    result.append(text, position, end);
    position = end;
  }

  /** Quotes the token together with the reserved characters that follow it. */
  private void quote(String token) {
    int end = position + token.length();
    while (end < text.length() && (text.charAt(end) == '*' || isPlainDollar(end))) {
      end++;
    }
    String mark = quoteReserved ? "\"" : "";
    result.append(mark);
    copyTo(end);
    result.append(mark);
  }

  private boolean isPlainDollar(int index) {
    return text.charAt(index) == '$' && !text.startsWith("${", index);
  }
}
