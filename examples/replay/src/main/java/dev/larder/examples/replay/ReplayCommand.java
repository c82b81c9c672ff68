package dev.larder.examples.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.larder.examples.replay.report.Results;
import dev.larder.examples.replay.report.SvgChart;
import dev.larder.examples.replay.report.Terminal;
import dev.larder.examples.replay.report.TextReport;
import dev.larder.examples.replay.trace.GeneratedTrace;
import dev.larder.examples.replay.trace.Trace;
import dev.larder.examples.replay.trace.TraceException;
import dev.larder.examples.replay.trace.TraceFile;
import dev.larder.examples.replay.workload.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import javax.cache.CacheException;
import javax.management.JMException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of {@code examples/run replay}. */
@Command(
    name = "replay",
    customSynopsis = "examples/run replay [TRACE] [--size N ...] [OPTION ...]",
    description =
        "%nReplays an access trace through caches of several sizes and policies, with a put after"
            + " each miss, and draws the hit-ratio curve.%n",
    sortOptions = false)
public final class ReplayCommand implements Callable<Integer> {
  private static final List<Long> DEFAULT_SIZES = List.of(500L, 2_000L, 8_000L);
  private static final long DEFAULT_REQUESTS = 1_000_000;

  enum Policy {
    LRU,
    ADAPTIVE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "TRACE",
      description =
          "A file with one key a line: plain, gzip or xz; - for standard input. Without it, a"
              + " workload is generated.")
  private @Nullable Path file;

  @Option(
      names = {"-s", "--size"},
      paramLabel = "N ...",
      hideParamSyntax = true,
      parameterConsumer = SizesOption.class,
      description = "Cache sizes in entries (default: 500 2000 8000).")
  private final List<Long> sizes = new ArrayList<>();

  @Option(
      names = {"-p", "--policy"},
      paramLabel = "NAME",
      hideParamSyntax = true,
      split = ",",
      description = "lru or adaptive (default: both).")
  private List<Policy> policies = List.of(Policy.values());

  @Option(
      names = {"-w", "--workload"},
      paramLabel = "NAME",
      description = "What to generate; see below (default: skewed).")
  private @Nullable Workload workload;

  @Option(
      names = {"-n", "--requests"},
      paramLabel = "N",
      description = "How many requests to generate (default: 1000000).")
  private @Nullable Long requests;

  @Option(names = "--svg", paramLabel = "FILE", description = "Also write the curve as SVG.")
  private @Nullable Path svg;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final PrintWriter out;
  private final PrintWriter err;
  private final Terminal terminal;

  private ReplayCommand(PrintWriter out, PrintWriter err, Terminal terminal) {
    this.out = out;
    this.err = err;
    this.terminal = terminal;
  }

  /** Exits with 1 if a file cannot be read or written, and with 2 on a wrong argument. */
  public static void main(String[] arguments) {
    Charset charset = Charset.forName(System.getProperty("native.encoding", "US-ASCII"));
    System.exit(
        run(
            new PrintWriter(System.out, true, charset),
            new PrintWriter(System.err, true, charset),
            new Terminal(charset.equals(UTF_8), Ansi.AUTO.enabled()),
            arguments));
  }

  static int run(PrintWriter out, PrintWriter err, Terminal terminal, String... arguments) {
    ReplayCommand command = new ReplayCommand(out, err, terminal);
    CommandLine line =
        new CommandLine(command)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .registerConverter(Workload.class, name -> choice(name, Workload.values()))
            .registerConverter(Policy.class, name -> choice(name, Policy.values()))
            .setParameterExceptionHandler(
                (e, unused) -> command.misuse(String.valueOf(e.getMessage())));
    line.getCommandSpec().usageMessage().footer(workloadHelp());
    return line.execute(arguments);
  }

  @Override
  public Integer call() throws JMException {
    if (file != null && (workload != null || requests != null)) {
      return misuse("--workload and --requests make a trace, so they do not go with " + file);
    }
    if (requests != null && requests < 1) {
      return misuse("--requests must be at least 1, not " + requests);
    }
    try {
      if (svg != null) {
        checkWritable(svg);
      }
      Results results = replay();
      new TextReport(out, terminal).print(results);
      if (svg != null) {
        Files.writeString(svg, SvgChart.draw(results));
        out.printf("%nWrote %s%n", svg).flush();
      }
      return ExitCode.OK;
    } catch (TraceException | CacheException e) {
      return fail(ExitCode.SOFTWARE, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      return fail(ExitCode.SOFTWARE, "cannot write " + svg + ": " + e.getMessage());
    } catch (OutOfMemoryError e) {
      return fail(ExitCode.SOFTWARE, "the caches do not fit in the heap; raise -Xmx in JAVA_OPTS");
    }
  }

  private Results replay() throws TraceException, JMException {
    Replay replay =
        new Replay(
            sizes.isEmpty() ? DEFAULT_SIZES : sizes,
            policies.stream().sorted().map(Policy::toString).toList());
    try (Trace trace = openTrace();
        Progress progress = new Progress(err, terminal.colour(), System::nanoTime)) {
      return replay.run(trace, progress);
    }
  }

  private Trace openTrace() throws TraceException {
    if (file == null) {
      return new GeneratedTrace(
          Objects.requireNonNullElse(workload, Workload.SKEWED),
          Objects.requireNonNullElse(requests, DEFAULT_REQUESTS),
          0);
    }
    return file.toString().equals("-")
        ? TraceFile.of("standard input", System.in)
        : TraceFile.open(file);
  }

  /** Finds the usual mistakes before a long replay rather than after it. */
  private void checkWritable(Path target) throws IOException {
    Path directory = target.toAbsolutePath().getParent();
    if (directory == null || Files.isDirectory(target)) {
      throw new IOException("it is a directory");
    } else if (!Files.isDirectory(directory)) {
      throw new IOException("no such directory");
    } else if (!Files.isWritable(Files.exists(target) ? target : directory)) {
      throw new IOException("permission denied");
    } else if (file != null
        && Files.exists(file)
        && Files.exists(target)
        && Files.isSameFile(file, target)) {
      throw new IOException("it is the trace");
    }
  }

  private int misuse(String message) {
    return fail(ExitCode.USAGE, message + " (see --help)");
  }

  private int fail(int exitCode, String message) {
    err.println("replay: " + message.replaceAll("\\p{Cntrl}", "?"));
    err.flush();
    return exitCode;
  }

  private static <E> E choice(String name, E[] choices) {
    for (E choice : choices) {
      if (choice.toString().equalsIgnoreCase(name)) {
        return choice;
      }
    }
    throw new CommandLine.TypeConversionException(
        "'"
            + name
            + "' is not one of "
            + Arrays.stream(choices).map(Object::toString).collect(joining(", ")));
  }

  private static String workloadHelp() {
    return Arrays.stream(Workload.values())
        .map(workload -> "  %-10s %s".formatted(workload, workload.description()))
        .collect(joining("%n", "%nWorkloads:%n", ""));
  }
}
