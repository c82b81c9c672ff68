package dev.larder.redis;

/** Where one Redis server listens. */
record Address(String host, int port) {
  /** Returns the address that this server gave for another; no host means this server's own. */
  Address peer(String peerHost, int peerPort) {
    return new Address(peerHost.isEmpty() || peerHost.equals("?") ? host : peerHost, peerPort);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
