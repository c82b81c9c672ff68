package dev.larder.quarkus.deployment;

import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.RequestScoped;
import java.util.concurrent.CompletableFuture;

/** Stands for a request. */
@RequestScoped
public class Visit {
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  /** Returns a future that is this request's alone. */
  CompletableFuture<Boolean> ended() {
    return ended;
  }

  @PreDestroy
  void end() {
    ended.complete(true);
  }
}
