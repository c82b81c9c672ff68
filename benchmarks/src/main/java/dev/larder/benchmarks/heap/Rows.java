package dev.larder.benchmarks.heap;

import java.util.regex.Pattern;

/** Which rows of a comparison the command line asks for, and in how many rounds. */
record Rows(Pattern only, int rounds) {
  /** Ends the program if an argument is unknown. */
  static Rows of(String[] args, int usualRounds) {
    int rounds = usualRounds;
    Pattern only = Pattern.compile(".*");
    for (int i = 0; i < args.length; i++) {
      if (args[i].equals("--quick")) {
        rounds = 1;
      } else if (args[i].equals("--only") && i + 1 < args.length) {
        only = Pattern.compile(args[++i]);
      } else {
        System.err.println("Unknown argument " + args[i] + "; see benchmarks/run --help");
        System.exit(2);
      }
    }
    return new Rows(only, rounds);
  }

  boolean include(String title) {
    return only.matcher(title).find();
  }
}
