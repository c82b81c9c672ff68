package dev.larder.core;

/** How a full cache chooses the entry to drop. */
public enum EvictionPolicy {
  /** Drops the least recently used entry. */
  LRU,

  /** Weighs how often entries are used as well as how recently, and so resists scans and loops. */
  ADAPTIVE
}
