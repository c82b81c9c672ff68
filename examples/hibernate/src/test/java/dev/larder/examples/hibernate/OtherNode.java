package dev.larder.examples.hibernate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larder.redis.servers.Programs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import org.hibernate.Session;

/** A {@link Node} in a JVM of its own, which answers each line of orders with a number. */
final class OtherNode implements AutoCloseable {
  private final Process process;
  private final BufferedReader answers;
  private final PrintStream orders;

  OtherNode(String database, String redis, boolean isGuarded) throws IOException {
    process =
        new ProcessBuilder(Programs.java(Program.class, database + " " + redis + " " + isGuarded))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    answers = process.inputReader(UTF_8);
    orders = new PrintStream(process.getOutputStream(), true, UTF_8);
    answer();
  }

  long ask(String order) {
    tell(order);
    return answer();
  }

  void tell(String order) {
    orders.println(order);
  }

  long answer() {
    try {
      String line = answers.readLine();
      if (line == null) {
        throw new IllegalStateException("The other node has ended");
      }
      return Long.parseLong(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  static final class Program {
    private final Node node;
    private Session writer;

    private Program(Node node) {
      this.node = node;
    }

    public static void main(String[] arguments) throws Exception {
      PrintStream answers = System.out;
      System.setOut(System.err);
      String[] settings = arguments[0].split(" ", -1);
      try (Node node =
          new Node(settings[0], settings[1], Boolean.parseBoolean(settings[2]), false)) {
        Program program = new Program(node);
        answers.println(0);
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String order; (order = orders.readLine()) != null; ) {
          String[] words = order.split(" ", -1);
          answers.println(program.obey(words[0], Long.parseLong(words[1])));
        }
      }
    }

    private long obey(String verb, long number) throws Exception {
      var sessions = node.library.sessions();
      switch (verb) {
        case "add" -> node.addCopy(number);
        case "read" -> {
          return node.copies(number);
        }
        case "count-sql-to-read" -> {
          long before = node.library.statements();
          node.copies(number);
          return node.library.statements() - before;
        }
        case "race" -> {
          return Race.staleReads(node, number, () -> {});
        }
        case "delete" -> sessions.inTransaction(s -> s.remove(s.find(Book.class, number)));
        case "set-all" ->
            sessions.inTransaction(
                s -> s.createMutationQuery("update Book set copies = " + number).executeUpdate());
        case "begin-adding" -> {
          writer = sessions.openSession();
          writer.beginTransaction();
          writer.find(Book.class, number).addCopy();
          writer.flush();
        }
        case "commit-adding" -> {
          writer.getTransaction().commit();
          writer.close();
        }
        default -> throw new IllegalArgumentException(verb);
      }
      return 0;
    }
  }
}
