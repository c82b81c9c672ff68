package dev.larder.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.codec.RedisCodec;
import io.lettuce.core.output.CommandOutput;
import io.lettuce.core.output.StatusOutput;
import io.lettuce.core.protocol.AsyncCommand;
import io.lettuce.core.protocol.Command;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import io.lettuce.core.protocol.RedisCommand;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Commands that go to one server in one write, with no other thread's among them. */
final class Batch {
  static final RedisCodec<byte[], byte[]> BYTES = ByteArrayCodec.INSTANCE;

  private final Link link;
  private final List<RedisCommand<byte[], byte[], ?>> commands = new ArrayList<>();
  private boolean asking;

  Batch(Link link) {
    this.link = link;
  }

  static CommandArgs<byte[], byte[]> args() {
    return new CommandArgs<>(BYTES);
  }

  /** Returns a part of a reply as text, or "" if it is none. */
  static String text(@Nullable Object reply) {
    return reply instanceof byte[] bytes ? new String(bytes, UTF_8) : "";
  }

  Link link() {
    return link;
  }

  /** Says whether the next commands are for a key whose slot is on its way to this server. */
  void setAsking(boolean asking) {
    this.asking = asking;
  }

  /** Adds a command. Its future completes on the link's thread, in order with what is pushed. */
  <T> CompletableFuture<T> add(
      CommandType type, CommandOutput<byte[], byte[], T> output, CommandArgs<byte[], byte[]> args) {
    if (asking) {
      commands.add(
          new AsyncCommand<>(new Command<>(CommandType.ASKING, new StatusOutput<>(BYTES), args())));
    }
    AsyncCommand<byte[], byte[], T> command = new AsyncCommand<>(new Command<>(type, output, args));
    commands.add(command);
    return command;
  }

  void send() {
    if (!commands.isEmpty()) {
      link.send(commands);
    }
  }
}
