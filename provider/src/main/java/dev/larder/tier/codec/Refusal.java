package dev.larder.tier.codec;

/** Why something cannot be written or read. {@link Codec} adds the cache's name. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Refusal(String reason) {
    super(reason);
  }

  Refusal(String reason, Throwable cause) {
    super(reason, cause);
  }

  static Refusal damaged(String detail) {
    return new Refusal("the data is damaged (" + detail + ")");
  }

  static Refusal formless(Class<?> type) {
    return new Refusal(type.getTypeName() + " has no form that is the same for equal instances");
  }

  static Refusal changed(Class<?> type) {
    return new Refusal("class " + type.getName() + " has changed since the entry was stored");
  }
}
