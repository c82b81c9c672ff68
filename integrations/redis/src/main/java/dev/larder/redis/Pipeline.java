package dev.larder.redis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Sends requests to the servers that hold their keys, one write for each server, and gathers the
 * replies by a deadline. A request is sent again only when a server has said that it did not run
 * it, so no write is applied twice.
 */
final class Pipeline<R> {
  private static final Pattern REDIRECTION = Pattern.compile("(MOVED|ASK) \\d+ (.*):(\\d+)");
  private static final int MAX_REDIRECTIONS = 16;

  private final Router router;
  private final long deadline;

  Pipeline(Router router, long deadline) {
    this.router = router;
    this.deadline = deadline;
  }

  void run(List<Request<R>> requests, List<R> results) {
    Topology topology = router.topology(deadline);
    // Every link first: a request, once added to a batch, counts on being sent.
    Map<Address, Batch> batches = new HashMap<>();
    List<Batch> batchOfRequest = new ArrayList<>(requests.size());
    for (Request<R> request : requests) {
      batchOfRequest.add(
          batches.computeIfAbsent(topology.ownerOf(request.redisKey()), this::newBatch));
    }
    List<CompletableFuture<R>> replies = new ArrayList<>(requests.size());
    for (int i = 0; i < requests.size(); i++) {
      replies.add(requests.get(i).commands().apply(batchOfRequest.get(i)));
    }
    batches.values().forEach(Batch::send);
    for (int i = 0; i < requests.size(); i++) {
      results.add(await(requests.get(i), batchOfRequest.get(i).link(), replies.get(i), 0));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Later calls gain from the discovery.
  private R await(Request<R> request, Link link, CompletableFuture<R> reply, int redirections) {
    try {
      return link.server().await(reply, deadline);
    } catch (RedisFailure e) {
      String error = RedisFailure.errorReply(e);
      if (error.contains("READONLY")) {
        link.close(); // The server was demoted, and its host name may now lead to its successor.
      }
      Matcher redirection = REDIRECTION.matcher(error);
      if (!redirection.matches() || redirections == MAX_REDIRECTIONS) {
        throw e;
      }
      boolean moved = redirection.group(1).equals("MOVED");
      if (moved) {
        router.discover();
      }
      int port = Integer.parseInt(redirection.group(3));
      Batch batch = newBatch(link.server().address().peer(redirection.group(2), port));
      batch.setAsking(!moved);
      CompletableFuture<R> next = request.commands().apply(batch);
      batch.send();
      return await(request, batch.link(), next, redirections + 1);
    }
  }

  private Batch newBatch(Address address) {
    return new Batch(router.server(address).link(deadline));
  }
}
