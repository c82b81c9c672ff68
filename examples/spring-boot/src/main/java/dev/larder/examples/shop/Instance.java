package dev.larder.examples.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The shop's jar in a JVM of its own, driven through its {@link Console}. */
final class Instance implements AutoCloseable {
  final String name;
  private final Process process;
  private final PrintStream commands;
  private final BufferedReader output;

  Instance(String name, Map<String, String> properties) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String jar = System.getProperty("java.class.path");
    var builder = new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-jar", jar, "console");
    // Unlike its arguments, a process's variables are not shown to other users.
    properties.forEach(
        (key, value) ->
            builder.environment().put(key.toUpperCase(Locale.ROOT).replace('.', '_'), value));
    this.name = name;
    this.process = builder.redirectErrorStream(true).start();
    this.commands = new PrintStream(process.getOutputStream(), true, UTF_8);
    this.output = process.inputReader(UTF_8);
  }

  String ask(String command) throws IOException {
    commands.println(command);
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(Console.ANSWER)) {
        return line.substring(Console.ANSWER.length());
      }
      System.out.println(name + " logs: " + line);
    }
    throw new IOException("Instance " + name + " ended before it answered '" + command + "'");
  }

  /** The end of its input ends the instance, as it also does if this JVM dies. */
  @Override
  public void close() {
    commands.close();
    process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join().destroyForcibly();
  }
}
