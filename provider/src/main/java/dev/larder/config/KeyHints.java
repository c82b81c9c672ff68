package dev.larder.config;

import static dev.larder.config.Spelling.squash;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the key that an unknown one was meant to be: a misspelling, or another cache's word. */
final class KeyHints {
  static final String DEFAULTS = "larder.defaults.";
  static final String CACHES = "larder.caches.";

  private static final List<String> PER_CACHE = names(Setting.perCache());
  private static final List<String> PER_MANAGER = names(Setting.perManager());

  /** What Ehcache, Caffeine, Spring, Quarkus and Infinispan call each setting, squashed. */
  private static final Map<String, String> PEERS_WORDS = new HashMap<>();

  static {
    alias(
        Setting.MAX_ENTRIES,
        """
        size maxsize maximumsize policymaximumsize entries capacity limit heap heapentries maxcount
        maximumentries maxelements maxitems maxelementsinmemory maxentrieslocalheap""");
    alias(
        Setting.MAX_BYTES,
        """
        bytes weight maxweight maximumweight policymaximumweight memory maxmemory offheap
        maxbyteslocalheap""");
    alias(
        Setting.EXPIRE_AFTER_WRITE,
        """
        ttl timetolive timetoliveseconds expiry expiryttl expire expires expiration lifespan
        lifetime maxage afterwrite expireafter eternal policyeagerexpirationafterwrite""");
    alias(
        Setting.EXPIRE_AFTER_ACCESS,
        """
        tti timetoidle timetoidleseconds expirytti idle maxidle maxidletime afteraccess
        expireafterread policyeagerexpirationafteraccess""");
    alias(Setting.REFRESH_AFTER, "refresh refreshafterwrite refreshahead policyrefreshafterwrite");
    alias(Setting.POLICY, "eviction evictionpolicy memorystoreevictionpolicy");
    alias(
        Setting.STATISTICS,
        "stats recordstats enablestatistics statisticsenabled monitoringstatistics metrics metricsenabled");
    alias(Setting.MANAGEMENT, "jmx mbeans enablemanagement managementenabled monitoringmanagement");
    alias(Setting.STORE_BY_VALUE, "byvalue copier copyonread copyonwrite storebyvalueenabled");
    alias(
        Setting.DISK_PATH,
        "disk path directory diskdirectory diskdir diskstore persistence persistencedirectory overflowtodisk diskpersistent");
    alias(Setting.DISK_MAX_BYTES, "disksize diskmaxsize maxbyteslocaldisk");
    alias(
        Setting.REDIS_URI,
        "redis uri url redishost redishosts redisport redisaddress redispassword");
    alias(Setting.REDIS_KEY_PREFIX, "prefix keyprefix redisprefix");
    alias(Setting.EXPIRY_JITTER, "jitter");
    alias(Setting.STALE_IF_ERROR, "failsafe");
  }

  private record Guess(String key, int distance, int wordsUsed) {}

  private KeyHints() {}

  /** Returns the message for a key that is no setting. */
  static String unknown(String key) {
    return nearestKey(key)
        .map(meant -> unknown(key, meant))
        .orElseGet(
            () ->
                "unknown setting '%s'; a manager has %s, and a cache has %s"
                    .formatted(key, String.join(", ", PER_MANAGER), String.join(", ", PER_CACHE)));
  }

  static String unknown(String key, String meant) {
    return "unknown setting '%s'; did you mean '%s'?".formatted(key, meant);
  }

  /** Returns whether a key that is no setting is close enough to one to be a slip. */
  static boolean isMeantAsSetting(String key) {
    String rest = key.substring(key.indexOf('.') + 1);
    String section = rest.split("\\.", 2)[0];
    return Spelling.near(section, List.of("caches", "defaults", "fallback"))
            .filter(word -> Spelling.distance(word, section) <= 2)
            .isPresent()
        || PER_MANAGER.stream().anyMatch(name -> Spelling.distance(rest, name) <= 2)
        || PER_CACHE.stream().anyMatch(name -> squash(rest).endsWith(squash(name)));
  }

  private static Optional<String> nearestKey(String key) {
    String rest = key.substring(key.indexOf('.') + 1);
    int dot = rest.indexOf('.');
    String section = dot < 0 ? rest : rest.substring(0, dot);
    String tail = dot < 0 ? "" : rest.substring(dot + 1);
    if (Spelling.distance(section, "caches") <= 2) {
      if (!tail.contains(".")) {
        return Optional.of(
            CACHES + (PER_CACHE.contains(tail) ? "<name>." + tail : tail + ".<setting>"));
      }
      return inCache(tail);
    }
    if (Spelling.distance(section, "defaults") <= 2) {
      return PER_MANAGER.contains(tail)
          ? Optional.of("larder." + tail)
          : setting(tail).map(DEFAULTS::concat);
    }
    return Spelling.near(rest, PER_MANAGER)
        .map("larder."::concat)
        .or(() -> setting(rest).map(DEFAULTS::concat))
        .or(() -> inCache(rest));
  }

  /** Mends {@code <name>.<setting>}, where the setting may be any of the last few words. */
  private static Optional<String> inCache(String text) {
    int[] dots = IntStream.range(1, text.length()).filter(i -> text.charAt(i) == '.').toArray();
    return IntStream.range(Math.max(0, dots.length - 3), dots.length)
        .mapToObj(
            i -> {
              String words = text.substring(dots[i] + 1);
              return setting(words)
                  .map(
                      name ->
                          new Guess(
                              CACHES + text.substring(0, dots[i] + 1) + name,
                              PEERS_WORDS.containsKey(squash(words))
                                  ? 1
                                  : Spelling.distance(words, name),
                              dots.length - i));
            })
        .flatMap(Optional::stream)
        .min(Comparator.comparingInt(Guess::distance).thenComparingInt(guess -> -guess.wordsUsed))
        .map(Guess::key);
  }

  private static Optional<String> setting(String word) {
    return Optional.ofNullable(PEERS_WORDS.get(squash(word)))
        .or(() -> Spelling.near(word, PER_CACHE));
  }

  private static void alias(Setting<?> setting, String words) {
    Spelling.words(words).forEach(word -> PEERS_WORDS.put(word, setting.name()));
  }

  private static List<String> names(List<Setting<?>> settings) {
    return settings.stream().map(Setting::name).toList();
  }
}
