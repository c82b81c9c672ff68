package dev.larder.core.size;

/** Reports to a walk what an object holds in fields that reflection may not read. */
@FunctionalInterface
interface Contents {
  void report(Object holder, Walk walk);
}
