package dev.larder.examples.replay.trace;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

class TraceFileTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsEveryEncodingLineEndAndCompressionAlike(String charset) throws Exception {
    for (String mark : List.of("", "\uFEFF")) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        byte[] text = (mark + String.join(end, "a", "", " b c\t", "a")).getBytes(charset);
        for (byte[] bytes : List.of(text, gzip(text), xz(text))) {
          assertThat(keys(bytes)).containsExactly("a", "b c", "a");
        }
      }
    }
  }

  @Test
  void keepsKeysInAnUnknownCodePageApart() throws Exception {
    assertThat(keys(HexFormat.of().parseHex("e40af60ae4850ae4a0")))
        .hasSize(4)
        .doesNotHaveDuplicates();
  }

  @Test
  void readsAllOfJoinedGzipFilesFromAPipe() throws Exception {
    InputStream pipe =
        new SequenceInputStream(
            new ByteArrayInputStream(gzip("\uFEFFa\n".getBytes(UTF_8))),
            new ByteArrayInputStream(gzip("\uFEFFb\n".getBytes(UTF_8))));
    assertThat(TraceFile.of("pipe", pipe).nextBatch()).containsExactly("a", "b");
  }

  @ParameterizedTest
  @CsvSource({
    "'', it holds no keys",
    "0a200d0a, it holds no keys",
    "31320d0a330d0a3400, line 3 is binary data",
    "00000000, line 1 is binary data",
    "504b03041400, it is a zip file",
    "28b52ffd04, it is a zstd file",
    "425a6839314159265359, it is a bzip2 file",
    "1f8b0900000000000000, the compressed data is corrupt",
    "fffe610062, it starts like UTF-16"
  })
  void namesWhatIsWrong(String hex, String reason) {
    assertThatThrownBy(() -> keys(HexFormat.of().parseHex(hex)))
        .isInstanceOf(TraceException.class)
        .hasMessageStartingWith("cannot read trace: " + reason);
  }

  @Test
  void refusesTruncatedCompressedData() throws Exception {
    byte[] text = "a\nb\n".getBytes(UTF_16LE);
    for (byte[] whole : List.of(gzip(text), xz(text))) {
      assertThatThrownBy(() -> keys(Arrays.copyOf(whole, whole.length - 3)))
          .hasMessage("cannot read trace: the compressed data ends early");
    }
  }

  @Test
  void refusesAnEndlessLineAtTheLimit() throws Exception {
    String longest = "x".repeat(TraceFile.MAX_LINE_LENGTH);
    assertThat(keys(longest.getBytes(UTF_8))).containsExactly(longest);
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'x';
          }

          @Override
          public int read(byte[] bytes, int offset, int length) {
            Arrays.fill(bytes, offset, offset + length, (byte) 'x');
            return length;
          }
        };
    assertThatThrownBy(TraceFile.of("trace", endless)::next)
        .hasMessageContaining("line 1 is over 8192 characters long");
  }

  @Test
  void readsALongFileInBatchesAndTellsHowFarItIs(@TempDir Path directory) throws Exception {
    Path file = Files.writeString(directory.resolve("long"), "1234\n".repeat(4 * 65_536));
    try (Trace trace = TraceFile.open(file)) {
      assertThat(trace.nextBatch()).hasSize(65_536);
      assertThat(trace.progress().orElseThrow()).isBetween(0.25, 0.3);
    }
  }

  private static List<String> keys(byte[] bytes) throws TraceException {
    try (Trace trace = TraceFile.of("trace", new ByteArrayInputStream(bytes))) {
      return trace.nextBatch();
    }
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static byte[] xz(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new XZOutputStream(packed, new LZMA2Options(0))) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
