package dev.larder.core.engine;

/** What kind of operation a key is held for. */
public enum Intent {
  /** A plain put, whose decision does not depend on what it finds. */
  PUT,
  /** A put or removal that is made whatever it finds. */
  WRITE,
  /** A put or removal that depends on what it finds. Made or not, the source has changed. */
  CONDITIONAL,
  /** Anything at all, perhaps only a read. */
  PROCESS,
  /** The storing of a value that has been loaded. */
  LOAD
}
