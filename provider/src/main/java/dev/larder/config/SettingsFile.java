package dev.larder.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.charset.Charset;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A settings file that may or may not exist, and the one place where bytes become text. */
final class SettingsFile {
  static final int MAX_BYTES = 1 << 20;

  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");

  private final URL url;
  private final String name;

  SettingsFile(URL url, String name) {
    this.url = url;
    this.name = name;
  }

  URL url() {
    return url;
  }

  /** Returns what messages call the file. */
  String name() {
    return name;
  }

  boolean hasExtension(String extension) {
    return Formats.lowerCase(url.getPath()).endsWith(extension);
  }

  /**
   * Returns the text, or nothing if there is no such file. Line ends become line feeds, and bytes
   * of another encoding U+FFFD.
   */
  Optional<String> read() {
    byte[] bytes;
    try {
      URLConnection connection = url.openConnection();
      connection.setUseCaches(false); // A cached connection would keep its jar open for good.
      try (InputStream in = connection.getInputStream()) {
        bytes = in.readNBytes(MAX_BYTES + 1);
      }
    } catch (FileNotFoundException | NoSuchFileException e) {
      if (String.valueOf(e.getMessage()).contains("denied")) {
        throw new SettingsException(name, "cannot be read: " + e.getMessage());
      }
      return Optional.empty();
    } catch (IOException | IllegalArgumentException e) {
      throw new SettingsException(name, "cannot be read: " + e);
    }
    if (bytes.length > MAX_BYTES) {
      throw tooLarge();
    }
    String text = new String(bytes, charsetOf(bytes));
    if (text.indexOf('\0') >= 0) {
      throw new SettingsException(name, "is not a text file");
    }
    return Optional.of(text.replace("\uFEFF", "").replace("\r\n", "\n").replace('\r', '\n'));
  }

  static long lineAt(String text, int offset) {
    return 1 + text.chars().limit(offset).filter(each -> each == '\n').count();
  }

  SettingsException tooLarge() {
    return new SettingsException(name, "settings may be at most 1MB, included files counted");
  }

  /** Goes by the byte-order mark, or else by the zero bytes of a first character in ASCII. */
  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    if (bytes.length >= 4 && bytes[0] == 0 && bytes[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
      return UTF_16BE;
    }
    if (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)) {
      return UTF_16LE;
    }
    return declaredIn(bytes);
  }

  /** XML may name a legacy encoding. A declaration that reads as ASCII rules out the wide ones. */
  private static Charset declaredIn(byte[] bytes) {
    Matcher declaration =
        XML_ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 200), ISO_8859_1));
    return declaration.lookingAt()
            && !Formats.lowerCase(declaration.group(1)).startsWith("utf")
            && Charset.isSupported(declaration.group(1))
        ? Charset.forName(declaration.group(1))
        : UTF_8;
  }
}
