package dev.larder.redis.servers;

import java.io.IOException;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Skips a test class, loudly, where there is no redis-server. In CI it fails the class instead. */
public final class NeedsRedis implements ExecutionCondition {
  private static final boolean INSTALLED = isInstalled();

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    return isAvailableFor(context.getDisplayName())
        ? ConditionEvaluationResult.enabled("redis-server is installed")
        : ConditionEvaluationResult.disabled("redis-server is not on the PATH");
  }

  public static boolean isAvailableFor(String tests) {
    if (INSTALLED) {
      return true;
    }
    if (!System.getenv().getOrDefault("CI", "").isEmpty()) {
      throw new IllegalStateException("redis-server is not on the PATH; CI may not skip " + tests);
    }
    System.err.println("!!!!!!!! SKIPPED " + tests + ": redis-server is not on the PATH !!!!!!!!");
    return false;
  }

  private static boolean isInstalled() {
    try {
      Process version = new ProcessBuilder("redis-server", "--version").start();
      return version.onExit().join().exitValue() == 0;
    } catch (IOException e) {
      return false;
    }
  }
}
