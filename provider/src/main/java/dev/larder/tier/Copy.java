package dev.larder.tier;

import dev.larder.core.store.Expiring;

/**
 * What the heap holds of an entry in the back end. Its own deadline is when the heap lets go of it:
 * when the back end expires the entry, or sooner.
 */
final class Copy extends Expiring {
  /** The content as the rest of the cache knows it. */
  final Object content;

  final long stamp;
  final Ticket ticket;

  /** The end of the copy's near lifetime. */
  private final long keepUntil;

  /** When the back end expires the entry. Reads move the content's deadline ahead of it. */
  private volatile long storedDeadline;

  /** The write epoch in which the back end last knew of a use. A lost update costs one call. */
  int usedIn;

  /** Whether the entry expired in the making, so that the back end has none to report. */
  boolean stillborn;

  Copy(Object content, long stamp, Ticket ticket, long keepUntil) {
    super(valueOf(content), Math.min(deadlineOf(content), keepUntil));
    this.content = content;
    this.stamp = stamp;
    this.ticket = ticket;
    this.keepUntil = keepUntil;
    this.storedDeadline = deadlineOf(content);
  }

  @Override
  public int overheadBytes() {
    // This object and its ticket come on top of the content's own wrapper.
    return super.overheadBytes() + 72;
  }

  long storedDeadline() {
    return storedDeadline;
  }

  /** Takes note of a new deadline in the back end. Call it while the key is held. */
  void touched(long deadline) {
    storedDeadline = deadline;
    moveDeadline(deadline(), Math.min(deadline, keepUntil));
  }
}
