package dev.larder.testing;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Collects Larder's warnings, and keeps them off the console, until it is closed. */
public final class Logs extends Handler implements AutoCloseable {
  private final Logger logger = Logger.getLogger("dev.larder");
  private final Queue<String> warnings = new ConcurrentLinkedQueue<>();

  public Logs() {
    logger.addHandler(this);
    logger.setUseParentHandlers(false);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void publish(LogRecord record) {
    if (record.getLevel().intValue() >= Level.WARNING.intValue()) {
      warnings.add(record.getMessage());
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    logger.removeHandler(this);
    logger.setUseParentHandlers(true);
  }
}
