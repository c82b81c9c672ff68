package dev.larder.disk;

/** Where in the log the index had an entry's record at some moment. */
record Location(long address, int size, long expiresAt, long epoch) {}
