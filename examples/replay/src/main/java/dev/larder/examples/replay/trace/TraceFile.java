package dev.larder.examples.replay.trace;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.CorruptedInputException;

/** A trace with one key a line. Blank lines and the space around a key are ignored. */
public final class TraceFile implements Trace {
  static final int MAX_LINE_LENGTH = 8192;

  /** As decoded, and as UTF-8 read byte for byte. Joined files have one on later lines too. */
  private static final List<String> BYTE_ORDER_MARKS = List.of("\uFEFF", "\u00EF\u00BB\u00BF");

  private final String path;
  private final long size;
  private final Source source;
  private final char[] buffer = new char[16_384];
  private final StringBuilder line = new StringBuilder();
  private @Nullable Reader reader;
  private int position;
  private int limit;
  private long lineNumber;
  private boolean afterCarriageReturn;
  private boolean hasKeys;

  private TraceFile(String path, InputStream in, long size) {
    this.path = path;
    this.size = size;
    this.source = new Source(in);
  }

  /** Opens a file, which may be a pipe. */
  public static Trace open(Path file) throws TraceException {
    if (Files.isDirectory(file)) {
      throw new TraceException(file.toString(), "it is a directory");
    }
    try {
      long size = Files.size(file);
      return new TraceFile(file.toString(), Files.newInputStream(file), size);
    } catch (IOException e) {
      throw new TraceException(file.toString(), reason(e));
    }
  }

  /** Reads a stream of unknown length. */
  public static Trace of(String name, InputStream in) {
    return new TraceFile(name, in, 0);
  }

  @Override
  public String name() {
    return String.valueOf(Path.of(path).getFileName());
  }

  @Override
  public @Nullable String next() throws TraceException {
    try {
      while (readLine()) {
        String key = withoutMark(line.toString()).trim();
        if (!key.isEmpty()) {
          hasKeys = true;
          return key;
        }
      }
    } catch (IOException e) {
      throw new TraceException(path, reason(e));
    }
    if (!hasKeys) {
      throw new TraceException(path, "it holds no keys");
    }
    return null;
  }

  @Override
  public OptionalDouble progress() {
    return size == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.min(1, (double) source.bytesRead / size));
  }

  @Override
  public void close() throws TraceException {
    try {
      (reader == null ? source : reader).close();
    } catch (IOException e) {
      throw new TraceException(path, reason(e));
    }
  }

  /** Unlike {@code BufferedReader}, stops at the length limit instead of filling the heap. */
  private boolean readLine() throws IOException {
    line.setLength(0);
    lineNumber++;
    while (position < limit || fill()) {
      char c = buffer[position++];
      boolean endsCrLf = c == '\n' && afterCarriageReturn;
      afterCarriageReturn = c == '\r';
      if (endsCrLf) {
        continue;
      }
      if (c == '\n' || c == '\r') {
        return true;
      }
      if (c == 0) {
        throw new IOException("line " + lineNumber + " is binary data; expected one key a line");
      }
      if (line.length() == MAX_LINE_LENGTH) {
        throw new IOException(
            "line %s is over %s characters long; expected one key a line"
                .formatted(lineNumber, MAX_LINE_LENGTH));
      }
      line.append(c);
    }
    return !line.isEmpty();
  }

  private boolean fill() throws IOException {
    if (reader == null) {
      reader = Decoding.open(new BufferedInputStream(source));
    }
    position = 0;
    limit = reader.read(buffer);
    return limit > 0;
  }

  private static String withoutMark(String text) {
    for (String mark : BYTE_ORDER_MARKS) {
      if (text.startsWith(mark)) {
        return text.substring(mark.length());
      }
    }
    return text;
  }

  private static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof EOFException) {
      return "the compressed data ends early";
    } else if (e instanceof ZipException || e instanceof CorruptedInputException) {
      return "the compressed data is corrupt";
    } else if (e instanceof CharacterCodingException) {
      return "it starts like UTF-16 or UTF-32 text but is not; expected one key a line";
    }
    String message =
        e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
    return Objects.requireNonNullElse(message, e.toString());
  }

  /** Counts the bytes that pass, which the buffer above it asks for only in blocks. */
  private static final class Source extends FilterInputStream {
    long bytesRead;

    Source(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = super.read(bytes, offset, length);
      bytesRead += Math.max(0, count);
      return count;
    }

    /** A pipe cannot say, and on an answer of 0 gzip would silently drop any further members. */
    @Override
    public int available() {
      return 1;
    }
  }
}
