package dev.larder.core.size;

/** What a walk is to find out. */
enum Purpose {
  /** The sum of the objects' sizes. */
  GRAPH,

  /** The heap that the objects take from others, with the collector's rounding. */
  ENTRY,

  /** The least that a copy would take, so without what serialization leaves out. */
  COPY
}
