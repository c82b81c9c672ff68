package dev.larder.quarkus.deployment;

import java.util.Map;
import org.eclipse.microprofile.context.spi.ThreadContextProvider;
import org.eclipse.microprofile.context.spi.ThreadContextSnapshot;

/** A thread-local of the application's, which it has Quarkus propagate. */
public class Tenant implements ThreadContextProvider {
  static final ThreadLocal<String> CURRENT = new ThreadLocal<>();

  @Override
  public ThreadContextSnapshot currentContext(Map<String, String> properties) {
    return snapshot(CURRENT.get());
  }

  @Override
  public ThreadContextSnapshot clearedContext(Map<String, String> properties) {
    return snapshot(null);
  }

  @Override
  public String getThreadContextType() {
    return "Tenant";
  }

  private static ThreadContextSnapshot snapshot(String tenant) {
    return () -> {
      String previous = CURRENT.get();
      CURRENT.set(tenant);
      return () -> CURRENT.set(previous);
    };
  }
}
