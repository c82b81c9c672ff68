package dev.larder.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The log's blocks, in a row of {@link Segment}s. Reads may run together; anything else runs alone.
 *
 * <p>Space comes back by deleting the oldest file. One MVStore that reuses its space would be
 * simpler, but under steady removal it keeps chunks for the sake of single stale pages and outgrows
 * any bound, and after a crash it may fall back by several commits.
 */
final class BlockStore {
  private static final String PREFIX = "log-";
  private static final String SUFFIX = ".mv";

  /** Enough that the files shrink, and so few that no write waits for all to be deleted. */
  private static final int DELETIONS_PER_COMMIT = 2;

  private final NavigableMap<Long, Segment> segments = new TreeMap<>();
  private final Path directory;
  private final long segmentBytes;
  private long end;

  private BlockStore(Path directory, long segmentBytes) {
    this.directory = directory;
    this.segmentBytes = segmentBytes;
  }

  /** Opens the segments in a directory, and changes none of them. */
  static BlockStore open(Path directory, Geometry geometry) throws IOException {
    BlockStore store = new BlockStore(directory, geometry.segmentBytes());
    try {
      for (Path file : files(directory)) {
        String name = file.getFileName().toString();
        long start = HexFormat.fromHexDigitsToLong(name, PREFIX.length(), name.indexOf(SUFFIX));
        Segment segment = new Segment(file, start);
        store.segments.put(start, segment);
        segment.open();
        store.end = segment.end();
      }
      return store;
    } catch (IOException e) {
      store.close();
      throw e;
    }
  }

  /** Returns the segment files in a directory, oldest first. */
  static List<Path> files(Path directory) throws IOException {
    try (Stream<Path> all = Files.list(directory)) {
      return all.filter(file -> file.getFileName().toString().matches("log-[0-7][0-9a-f]{15}\\.mv"))
          .sorted()
          .toList();
    }
  }

  long start() {
    return segments.isEmpty() ? end : segments.firstKey();
  }

  long end() {
    return end;
  }

  /** Returns a block, or null if it is gone or damaged. */
  byte @Nullable [] read(long address) {
    Map.Entry<Long, Segment> holder = segments.floorEntry(address);
    return holder == null ? null : holder.getValue().read(address);
  }

  /** Commits the buffer as the next blocks, and deletes segments that end before an address. */
  void append(ByteBuffer bytes, long keepFrom) throws IOException {
    for (int i = 0; i < DELETIONS_PER_COMMIT && !segments.isEmpty(); i++) {
      Long second = segments.higherKey(start());
      if (second != null && second <= keepFrom) {
        delete(segments.firstEntry().getValue());
      }
    }
    Segment last = segments.isEmpty() ? null : segments.lastEntry().getValue();
    if (last != null && last.start() == end) {
      delete(last); // Its first commit never finished.
    } else if (last != null) {
      boolean hasRoom = last.end() == end && end - last.start() < segmentBytes;
      if (hasRoom && tryAppend(last, bytes)) {
        return;
      }
      // Also lets go of the write buffers, which are larger than all else that a segment holds.
      last.open();
    }
    appendToNewSegment(bytes);
  }

  void clear() throws IOException {
    for (Segment segment : List.copyOf(segments.values())) {
      delete(segment);
    }
    end = 0;
  }

  /** Waits until every block is on the disk itself. */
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
    Segment segment =
        new Segment(directory.resolve(PREFIX + HexFormat.of().toHexDigits(end) + SUFFIX), end);
    try {
      segment.append(bytes);
    } catch (IOException e) {
      segment.delete();
      throw e;
    }
    segments.put(end, segment);
    end = segment.end();
  }

  private void delete(Segment segment) throws IOException {
    segment.delete();
    segments.remove(segment.start());
  }
}
