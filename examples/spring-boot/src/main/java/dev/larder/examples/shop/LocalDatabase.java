package dev.larder.examples.shop;

import java.sql.SQLException;
import java.util.Map;
import java.util.UUID;
import org.h2.tools.Server;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;

/** The shop's database behind a server on a free loopback port, which can go down and come back. */
final class LocalDatabase implements AutoCloseable {
  private final String password = UUID.randomUUID().toString();
  private final DriverManagerDataSource direct =
      new DriverManagerDataSource("jdbc:h2:mem:shop;DB_CLOSE_DELAY=-1", "shop", password);
  private final int port;
  private Server server;

  LocalDatabase() throws SQLException {
    System.setProperty("h2.bindAddress", "127.0.0.1");
    new ResourceDatabasePopulator(new ClassPathResource("schema.sql")).execute(direct);
    server = Server.createTcpServer("-tcpPort", "0").start();
    port = server.getPort();
  }

  /** Returns the properties with which a shop reaches it. */
  Map<String, String> properties() {
    return Map.of(
        "spring.datasource.url",
        "jdbc:h2:tcp://127.0.0.1:" + port + "/mem:shop",
        "spring.datasource.username",
        "shop",
        "spring.datasource.password",
        password);
  }

  /** Returns a client that needs no server. */
  JdbcClient client() {
    return JdbcClient.create(direct);
  }

  void stop() {
    server.stop();
  }

  void restart() throws SQLException {
    server = Server.createTcpServer("-tcpPort", String.valueOf(port)).start();
  }

  @Override
  public void close() {
    stop();
  }
}
