package dev.larder.examples.replay.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.tukaani.xz.XZInputStream;

/** Tells a trace's compression and encoding from its first bytes, whatever the file is called. */
final class Decoding {
  private static final int HEAD_BYTES = 10;
  private static final int XZ_MEMORY_LIMIT_KIB = 256 * 1024;

  private static final String GZIP = "1f8b.*";
  private static final String XZ = "fd377a585a00.*";
  private static final Map<String, String> UNSUPPORTED =
      Map.of("zip", "504b0304.*", "zstd", "28b52ffd.*", "bzip2", "425a68..314159265359");

  private Decoding() {}

  static Reader open(InputStream source) throws IOException {
    PushbackInputStream text = new PushbackInputStream(decompressed(source), HEAD_BYTES);
    return new InputStreamReader(text, charset(head(text)).newDecoder());
  }

  private static InputStream decompressed(InputStream source) throws IOException {
    PushbackInputStream in = new PushbackInputStream(source, HEAD_BYTES);
    String head = head(in);
    for (Map.Entry<String, String> format : UNSUPPORTED.entrySet()) {
      if (head.matches(format.getValue())) {
        throw new IOException("it is a " + format.getKey() + " file; use plain text, gzip or xz");
      }
    }
    if (head.matches(GZIP)) {
      return new GZIPInputStream(in, 65_536);
    }
    return head.matches(XZ) ? new XZInputStream(in, XZ_MEMORY_LIMIT_KIB) : in;
  }

  /**
   * Keys are only compared, so UTF-8 and every code page can be read byte for byte, with no guess.
   * Wide encodings show by their byte-order mark, or by the zeros in their first character.
   */
  private static Charset charset(String head) {
    if (head.matches("(fffe|(?!00)..00)0000.*")) {
      return Charset.forName("UTF-32LE");
    }
    if (head.matches("0000(feff|00(?!00)..).*")) {
      return Charset.forName("UTF-32BE");
    }
    if (head.matches("(fffe|(?!00)..00).*")) {
      return UTF_16LE;
    }
    return head.matches("(feff|00(?!00)..).*") ? UTF_16BE : ISO_8859_1;
  }

  private static String head(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.unread(head);
    return HexFormat.of().formatHex(head);
  }
}
