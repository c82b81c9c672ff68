package dev.larder.redis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Sends one cache's requests to the servers that hold their keys, one write for each server, and
 * gathers the replies by a deadline. A request is sent again only when a server has said that it
 * did not run it, so no write is applied twice.
 */
final class Pipeline<R> {
  private static final int MAX_REDIRECTIONS = 16;

  private final Router router;
  private final Namespace namespace;
  private final long deadline;

  /** The topology as surveyed after a server turned a request down. */
  private @Nullable Topology revised;

  Pipeline(Router router, Namespace namespace, long deadline) {
    this.router = router;
    this.namespace = namespace;
    this.deadline = deadline;
  }

  void run(List<Request<R>> requests, List<R> results) {
    Topology topology = router.topology(deadline);
    Map<Address, Batch> batches = new HashMap<>();
    List<Sent<R>> sent = new ArrayList<>(requests.size());
    for (Request<R> request : requests) {
      Batch batch = batches.computeIfAbsent(topology.routeOf(request.redisKey()), this::newBatch);
      sent.add(new Sent<>(request, batch.link(), request.commands().apply(batch)));
    }
    batches.values().forEach(Batch::send);
    for (Sent<R> each : sent) {
      results.add(await(each));
    }
  }

  private R await(Sent<R> first) {
    Sent<R> sent = first;
    for (int redirections = 0; ; redirections++) {
      try {
        return sent.link().server().await(sent.reply(), deadline);
      } catch (RedisFailure e) {
        Redirection next = redirections < MAX_REDIRECTIONS ? redirect(sent, e) : null;
        if (next == null) {
          throw e;
        }
        Batch batch = newBatch(next.target());
        batch.setAsking(!next.moved());
        sent = new Sent<>(sent.request(), batch.link(), sent.request().commands().apply(batch));
        batch.send();
      }
    }
  }

  /** Returns where to try again, or null if the failure is final. */
  private @Nullable Redirection redirect(Sent<R> sent, RedisFailure failure) {
    Address source = sent.link().server().address();
    String reply = RedisFailure.errorReply(failure);
    Redirection redirection = Redirection.in(reply, source);
    if (redirection != null) {
      if (redirection.moved()) {
        router.refresh(true);
      }
      return redirection;
    }
    boolean demoted = reply.contains("READONLY");
    if (!demoted && !reply.startsWith("CLUSTERDOWN")) {
      return null;
    }
    // So answers a master that was replaced, cut off, or taken out of its cluster.
    if (revised == null) {
      revised = router.currentTopology(false, deadline);
    }
    Address owner = revised.routeOf(sent.request().redisKey());
    if (!owner.equals(source)) {
      return new Redirection(true, owner);
    }
    if (demoted) {
      sent.link().close(); // Its host name may now lead to its successor.
    }
    return null;
  }

  private Batch newBatch(Address address) {
    Link link = router.server(address).link(deadline);
    link.tracking().cover(namespace);
    return new Batch(link);
  }

  private record Sent<R>(Request<R> request, Link link, CompletableFuture<R> reply) {}
}
