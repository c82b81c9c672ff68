package dev.larder.redis;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One round of asking several servers who the masters are. No single answer can be believed: a
 * master that is cut off from its peers names itself long after they have replaced it.
 */
final class Survey {
  private final Set<Address> voters;
  private final int asked;
  private final List<Topology> views = new ArrayList<>();
  private final CompletableFuture<Result> result = new CompletableFuture<>();
  private int outstanding;
  private int votes;
  private boolean settling;
  private @Nullable RedisFailure failure;

  /**
   * What was heard.
   *
   * @param quorate whether most voters answered
   */
  record Result(List<Topology> views, boolean quorate) {}

  /** The voters are among those asked. Without any, the first answer ends the survey. */
  Survey(Set<Address> voters, int asked) {
    this.voters = voters;
    this.asked = asked;
    this.outstanding = asked;
  }

  CompletableFuture<Result> result() {
    return result;
  }

  void answered(Address server, Topology view) {
    boolean decided;
    synchronized (this) {
      views.add(view);
      votes += voters.contains(server) ? 1 : 0;
      long agreeing = views.stream().filter(view::hasSameOwners).count();
      decided =
          --outstanding == 0
              || voters.isEmpty()
              || (isQuorate() && (settling || 2 * agreeing > asked));
    }
    if (decided) {
      end();
    }
  }

  void failed(RedisFailure cause) {
    boolean last;
    synchronized (this) {
      if (failure == null || cause.isRefusal()) {
        failure = cause;
      }
      last = --outstanding == 0;
    }
    if (last) {
      end();
    }
  }

  /** Stops waiting for more than a quorum. Fewer may be the very ones that are cut off. */
  void settle() {
    synchronized (this) {
      settling = true;
      if (!isQuorate()) {
        return;
      }
    }
    end();
  }

  private void end() {
    Result heard;
    RedisFailure cause;
    synchronized (this) {
      heard = new Result(List.copyOf(views), isQuorate());
      cause = failure;
    }
    if (heard.views().isEmpty()) {
      result.completeExceptionally(requireNonNull(cause));
    } else {
      result.complete(heard);
    }
  }

  private boolean isQuorate() {
    return 2 * votes > voters.size();
  }
}
