package dev.larder.config;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One pass over HOCON or JSON before the parser, which recurses, sees it. The pass refuses deep
 * nesting, and in HOCON it quotes the reserved characters that cache names hold, so that {@code
 * com.shop.*}, {@code Order$Line} and {@code Order##NaturalId} need no quotes. It also cuts long
 * runs of fields into {@linkplain HoconFields groups}. Lines keep their numbers.
 */
final class HoconText {
  /** Each bracket and each dot of a key is a level. */
  static final int MAX_DEPTH = 64;

  private static final String NATURAL_ID = "##NaturalId";

  private static final Pattern REST_OF_NUMBER =
      Pattern.compile(",\\d[\\d,.]{0,40}+\\h?[A-Za-z%]{0,12}+\\h*+(?:[\\n,}#]|$)");

  private record Level(int depth, HoconFields fields, int position) {}

  private record Group(int linesBefore, String text) {}

  private final String text;
  private final String fileName;
  private final boolean isHocon;
  private final StringBuilder result = new StringBuilder();
  private final List<Group> groups = new ArrayList<>();
  private final Deque<Level> outer = new ArrayDeque<>();
  private HoconFields fields = new HoconFields(false);
  private int lines;
  private int position;
  private int depth;
  private int dots;
  private boolean atNewLine;

  private HoconText(String text, String fileName, boolean isHocon) {
    this.text = text;
    this.fileName = fileName;
    this.isHocon = isHocon;
  }

  /** Returns the text in groups of fields, each to be parsed and laid over those before it. */
  static Stream<String> prepare(String text, String fileName, boolean isHocon) {
    var pass = new HoconText(text, fileName, isHocon);
    while (pass.position < text.length()) {
      pass.step();
    }
    if (!pass.outer.isEmpty()) {
      throw pass.refusal(
          pass.outer.element().position,
          "the bracket that opens here is never closed; is one missing inside it?");
    }
    pass.endGroup();
    return pass.groups.stream().map(group -> "\n".repeat(group.linesBefore) + group.text);
  }

  private void step() {
    char c = text.charAt(position);
    if (at(NATURAL_ID) && position > 0 && !Character.isWhitespace(text.charAt(position - 1))) {
      quote(NATURAL_ID);
    } else if (c == '#' || at("//")) {
      copyTo(indexOrEnd("\n", position));
    } else if (at("://") && fields.isInFieldValue()) {
      throw refusal(position, "a URI must stand in double quotes");
    } else if (c == ',' && fields.isInFieldValue() && isInNumber()) {
      quote(",");
    } else if (c == '"' || at("${")) {
      token();
      copyTo(at("\"\"\"") ? endOfLongString() : c == '"' ? endOfString() : endOfSubstitution());
    } else if (c == '*' || c == '$') {
      token();
      quote(String.valueOf(c));
    } else {
      trackFields(c);
      trackDepth(c);
      copyTo(position + 1);
    }
  }

  /** In {@code 10,000} the comma would end the field, and the error would name no setting. */
  private boolean isInNumber() {
    return isHocon
        && Character.isDigit(text.charAt(position - 1))
        && REST_OF_NUMBER.matcher(text).region(position, text.length()).lookingAt();
  }

  private void trackFields(char c) {
    switch (c) {
      case '{', '[' -> {
        // Only after a separator may the groups of an object stand side by side.
        result.append(c == '{' && isHocon && fields.isInKey() ? "=" : "");
        fields.bracket();
      }
      case '=', ':' -> fields.separator();
      case ',', '\n' -> fields.boundary();
      case '}', ']' -> {}
      default -> {
        if (!Character.isWhitespace(c) && !Character.isSpaceChar(c)) {
          token();
        }
      }
    }
  }

  /** Objects that stand side by side in a value are merged; at the root, the caller does that. */
  private void token() {
    if (!fields.token(at("include ") || at("include\"") || at("include\t")) || !isHocon) {
      return;
    }
    boolean inRootBraces = outer.size() == 1 && outer.element().fields.isEmpty();
    if (outer.isEmpty() || inRootBraces) {
      result.append(inRootBraces ? "}" : "");
      endGroup();
      result.append(inRootBraces ? "{" : "");
    } else {
      result.append("} {");
    }
  }

  private void endGroup() {
    groups.add(new Group(lines, result.toString()));
    lines += (int) result.chars().filter(each -> each == '\n').count();
    result.setLength(0);
  }

  private void trackDepth(char c) {
    switch (c) {
      case '{', '[' -> {
        outer.push(new Level(depth, fields, position));
        fields = new HoconFields(c == '[');
        depth += dots + 1;
        dots = 0;
      }
      case '}', ']' -> {
        Level left = outer.poll();
        depth = left == null ? 0 : left.depth;
        fields = left == null ? fields : left.fields;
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
      throw tooDeep(fileName + ":" + SettingsFile.lineAt(text, position));
    }
  }

  private SettingsException refusal(int offset, String why) {
    return new SettingsException(fileName + ":" + SettingsFile.lineAt(text, offset), why);
  }

  static SettingsException tooDeep(String where) {
    return new SettingsException(where, "nested more than " + MAX_DEPTH + " levels deep");
  }

  private int endOfLongString() {
    int end = indexOrEnd("\"\"\"", position + 3);
    while (end < text.length() && text.charAt(end) == '"') {
      end++;
    }
    return end;
  }

  private int endOfSubstitution() {
    int end = position + 2;
    while (end < text.length() && "}{\n".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return end < text.length() && text.charAt(end) == '}' ? end + 1 : end;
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
    String mark = isHocon ? "\"" : "";
    result.append(mark);
    copyTo(end);
    result.append(mark);
  }

  private boolean isPlainDollar(int index) {
    return text.charAt(index) == '$' && !text.startsWith("${", index);
  }
}
