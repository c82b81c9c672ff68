package dev.larder.config;

/** Settings that cannot be read or make no sense. The message says where, and holds no secret. */
public final class SettingsException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Takes no cause, since a parser's own message may quote a password. */
  SettingsException(String where, String problem) {
    super(Secrets.hideInText(where) + ": " + Secrets.hideInText(problem));
  }
}
