package dev.larder.core.load;

/** This process's right to load a key. Where processes share a level, one has it at a time. */
public interface Permit {
  /** The permit of a cache that no other process writes to. */
  Permit LOCAL =
      new Permit() {
        @Override
        public boolean wasRevoked() {
          return false;
        }

        @Override
        public void release() {}
      };

  /** Whether another process was seen to write the key while the permit was held. */
  boolean wasRevoked();

  /** May block, never throws, and may be called twice. */
  void release();
}
