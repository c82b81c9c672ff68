package dev.larder.redis;

import static dev.larder.redis.Batch.BYTES;
import static dev.larder.redis.Batch.args;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.lettuce.core.output.IntegerOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;

/**
 * The Lua scripts, each about one key. They are short enough to send whole, so no server can be
 * found without them, and use only commands that the manual has always listed among a user's
 * rights.
 */
enum Script {
  /** Answers with the time to live and the value, as of one moment. */
  READ(false, "return {redis.call('PTTL', KEYS[1]), redis.call('GET', KEYS[1]) or ''}"),

  /**
   * Makes a change if the key is as expected. Answers with the entry's lifetime, -1 if it has none,
   * -2 for a removal, or -3 for a conflict.
   */
  WRITE(
      true,
      """
      local test, expected, value, life, grace, keeps = unpack(ARGV)
      if test ~= '' and expected ~= ({entry=entry, stamp=stamp, holder=holder})[test] then return -3 end
      if value == '' then redis.call('DEL', key) return -2 end
      if keeps == '1' and entry ~= '' then
        ttl = ttl or redis.call('PTTL', key)
        life = ttl == -1 and -1 or math.max(1, ttl - reserve)
        if reserve == grace + 0 then redis.call('SET', key, value, 'KEEPTTL') return life end
      end
      if life + 0 == -1 then redis.call('SET', key, value)
      else redis.call('SET', key, value, 'PX', string.format('%.0f', life + grace)) end
      return life + 0"""),

  /** Gives the entry with a stamp a new lifetime. */
  TOUCH(
      true,
      """
      if entry ~= ARGV[1] then return 0 end
      if ARGV[2] == '-1' then return redis.call('PERSIST', key) end
      return redis.call('PEXPIRE', key, string.format('%.0f', ARGV[2] + reserve))"""),

  /** Answers whether the live entry has a stamp. */
  HAS_ENTRY(true, "return entry == ARGV[1] and 1 or 0"),

  /** Puts a placeholder in, or renews one. It keeps an expired entry's stamp for all its grace. */
  HOLD_PLACE(
      true,
      """
      local token, life, renews = unpack(ARGV)
      if holder ~= token and (renews == '1' or live) then return 0 end
      local span = math.max(stamp ~= NONE and ttl or 0, life + 0)
      local value = '\\226' .. stamp .. string.format('%015.0f', span - life) .. token
      redis.call('SET', key, value, 'PX', string.format('%.0f', span))
      return 1"""),

  /** Ends a placeholder's lease. */
  LEAVE_PLACE(
      true,
      """
      if holder ~= ARGV[1] then return 0 end
      if stamp == NONE then return redis.call('DEL', key) end
      redis.call('SET', key, '\\226' .. stamp .. string.rep('9', 15), 'KEEPTTL')
      return 1"""),

  /** Takes or renews a lock. */
  LOCK(
      false,
      """
      local holder = redis.call('GET', KEYS[1])
      if holder ~= ARGV[1] and (holder or ARGV[3] == '1') then return 0 end
      redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
      return 1"""),

  /** Ends a lock. */
  UNLOCK(false, "return redis.call('GET', KEYS[1]) == ARGV[1] and redis.call('DEL', KEYS[1]) or 0");

  /**
   * Reads the {@link ValueFormat}. It sets {@code entry} to a live entry's stamp, {@code stamp} to
   * that of the last one, {@code holder} to a placeholder's token, and {@code live} if either an
   * entry or a lease is in force.
   */
  private static final String PROLOGUE =
      """
      local key, NONE = KEYS[1], string.rep('\\0', 8)
      local head = redis.call('GETRANGE', key, 0, 31)
      local mark, stamp, holder, reserve, live, ttl = head:byte(), NONE, '', 0, false
      if mark == 1 and #head > 8 then stamp, live = head:sub(2, 9), true
      elseif (mark == 225 or mark == 226) and #head > 23 and head:sub(10, 24):find('^%d+$') then
        stamp, reserve, ttl = head:sub(2, 9), head:sub(10, 24) + 0, redis.call('PTTL', key)
        live = ttl > reserve or (ttl == -1 and mark == 225)
        if mark == 226 then holder = head:sub(25) end
      end
      local entry = live and mark ~= 226 and stamp or ''
      """;

  @SuppressWarnings("ImmutableEnumChecker") // Never handed to anything that writes.
  private final byte[] source;

  Script(boolean readsEntry, String body) {
    source = (readsEntry ? PROLOGUE + body : body).getBytes(US_ASCII);
  }

  /** Returns the arguments of {@code EVAL}, to which the script's own are to be added. */
  CommandArgs<byte[], byte[]> on(byte[] redisKey) {
    return args().add(source).add(1).addKey(redisKey);
  }

  /** Returns the request that runs a script which answers with a number. */
  static Request<Long> run(byte[] redisKey, CommandArgs<byte[], byte[]> args) {
    return new Request<>(
        redisKey, batch -> batch.add(CommandType.EVAL, new IntegerOutput<>(BYTES), args));
  }
}
