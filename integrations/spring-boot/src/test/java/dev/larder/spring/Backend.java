package dev.larder.spring;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** A source whose every request waits until the test answers it. */
final class Backend {
  private final BlockingQueue<CompletableFuture<String>> unseen = new LinkedBlockingQueue<>();
  private final AtomicInteger requests = new AtomicInteger();

  CompletableFuture<String> ask() {
    var request = new CompletableFuture<String>();
    requests.incrementAndGet();
    unseen.add(request);
    return request;
  }

  String askAndWait() throws Exception {
    CompletableFuture<String> request = ask();
    try {
      return request.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (Exception) e.getCause();
    } catch (InterruptedException e) {
      request.cancel(false);
      throw e;
    }
  }

  /** Waits for the next request. */
  CompletableFuture<String> next() throws InterruptedException {
    return unseen.take();
  }

  int requests() {
    return requests.get();
  }
}
