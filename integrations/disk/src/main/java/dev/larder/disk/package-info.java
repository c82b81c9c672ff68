/**
 * Internal: a persistent LRU cache of bytes, as the second level behind a cache's heap.
 *
 * <p>Records are appended to a log, and a memory-mapped index says which of them count. A write
 * changes the index before it returns, and the operating system keeps mapped pages when a process
 * dies, so a replaced record cannot come back although no write waits for the disk. {@code
 * docs/disk.md} describes the files.
 */
@NullMarked
package dev.larder.disk;

import org.jspecify.annotations.NullMarked;
