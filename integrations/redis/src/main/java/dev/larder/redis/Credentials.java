package dev.larder.redis;

/** A user and a password, either of which may be empty. */
record Credentials(String user, String password) {
  boolean isEmpty() {
    return user.isEmpty() && password.isEmpty();
  }

  @Override
  public String toString() {
    return "credentials";
  }
}
