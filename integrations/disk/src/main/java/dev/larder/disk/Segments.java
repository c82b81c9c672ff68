package dev.larder.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The log up to its tail, as a row of {@link Segment}s. Space comes back by deleting the oldest.
 * Reads may run together; anything else runs alone.
 */
final class Segments {
  /** Enough that the files shrink, and so few that no write waits for all to be deleted. */
  private static final int DELETIONS_PER_COMMIT = 2;

  private final NavigableMap<Long, Segment> segments = new TreeMap<>();
  private final Path directory;
  private final Geometry geometry;
  private final Guard guard;
  private long end;

  /** Asked before files are made or deleted, since the path may lead to another's by now. */
  interface Guard {
    void check() throws IOException;
  }

  private Segments(Path directory, Geometry geometry, Guard guard) {
    this.directory = directory;
    this.geometry = geometry;
    this.guard = guard;
  }

  /** Opens the segments in a directory, and changes none of them. */
  static Segments open(Path directory, Geometry geometry, Guard guard) throws IOException {
    Segments row = new Segments(directory, geometry, guard);
    try {
      for (Path file : Segment.files(directory, Segment.SUFFIX)) {
        row.add(new Segment(file, geometry.tailBytes()));
      }
      return row;
    } catch (IOException e) {
      row.close();
      throw e;
    }
  }

  long start() {
    return segments.isEmpty() ? end : segments.firstKey();
  }

  long end() {
    return end;
  }

  /** Fills the start of an array from an address on, and returns false if any of that is gone. */
  boolean read(long address, byte[] target, int length) {
    int done = 0;
    while (done < length) {
      long at = address + done;
      Map.Entry<Long, Segment> holder = segments.floorEntry(at);
      long part = holder == null ? 0 : Math.min(length - done, holder.getValue().end() - at);
      if (holder == null
          || part <= 0
          || !holder.getValue().read(at, ByteBuffer.wrap(target, done, (int) part))) {
        return false;
      }
      done += (int) part;
    }
    return true;
  }

  /** Commits the buffer as the next bytes, and deletes segments that end before an address. */
  void append(ByteBuffer bytes, long keepFrom) throws IOException {
    guard.check();
    for (int i = 0; i < DELETIONS_PER_COMMIT && !segments.isEmpty(); i++) {
      Long second = segments.higherKey(start());
      if (second != null && second <= keepFrom) {
        delete(segments.firstEntry().getValue());
      }
    }
    Segment last = segments.isEmpty() ? null : segments.lastEntry().getValue();
    if (last != null && last.start() == end) {
      delete(last); // Its first commit never finished.
    } else if (last != null
        && last.end() == end
        && end - last.start() < geometry.segmentBytes()
        && last.isInPlace()
        && tryAppend(last, bytes)) {
      return;
    }
    appendToNewSegment(bytes);
  }

  void clear() throws IOException {
    for (Segment segment : List.copyOf(segments.values())) {
      delete(segment);
    }
    end = 0;
  }

  /** Waits until every segment is on the disk itself. */
  void force() throws IOException {
    for (Segment segment : segments.values()) {
      segment.force();
    }
  }

  void close() {
    segments.values().forEach(Segment::close);
  }

  /** A new file gets past a damaged one; on a full disk it fails too, and gives the reason. */
  private boolean tryAppend(Segment segment, ByteBuffer bytes) {
    try {
      segment.append(bytes);
      end = segment.end();
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private void appendToNewSegment(ByteBuffer bytes) throws IOException {
    Segment segment = new Segment(Segment.fileFor(directory, end), geometry.tailBytes());
    try {
      segment.append(bytes);
    } catch (IOException e) {
      segment.delete();
      throw e;
    }
    add(segment);
  }

  private void add(Segment segment) {
    segments.put(segment.start(), segment);
    end = segment.end();
  }

  private void delete(Segment segment) throws IOException {
    segment.delete();
    segments.remove(segment.start());
  }
}
