package dev.larder.redis;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Some commands about one key.
 *
 * @param commands adds them to a batch and returns their result; called again if the server
 *     redirects them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Request<R>(byte[] redisKey, Function<Batch, CompletableFuture<R>> commands) {
  <T> Request<T> map(Function<R, T> conversion) {
    return new Request<>(redisKey, batch -> commands.apply(batch).thenApply(conversion));
  }
}
