package dev.larder.examples.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.springframework.stereotype.Component;

/** Drives the catalog from standard input, with one line of answer for each command. */
@Component
class Console {
  /** Tells an answer from whatever the application logs. */
  static final String ANSWER = "= ";

  private final Catalog catalog;
  private final Reports reports;

  Console(Catalog catalog, Reports reports) {
    this.catalog = catalog;
    this.reports = reports;
  }

  void run() {
    new BufferedReader(new InputStreamReader(System.in, UTF_8))
        .lines()
        .forEach(line -> System.out.println(ANSWER + answer(line.strip().split(" +", -1))));
  }

  private String answer(String[] words) {
    String command = String.join(" ", words);
    if (command.matches("find \\d{1,9}")) {
      return String.valueOf(catalog.find(Long.parseLong(words[1])));
    }
    if (command.matches("reprice \\d{1,9} \\d{1,9}")) {
      return catalog.reprice(Long.parseLong(words[1]), Integer.parseInt(words[2])).toString();
    }
    if (command.matches("discontinue \\d{1,9}")) {
      catalog.discontinue(Long.parseLong(words[1]));
      return "done";
    }
    if (command.matches("band \\d{1,9} \\d{1,9}")) {
      return reports
          .priceBand(Integer.parseInt(words[1]), Integer.parseInt(words[2]))
          .join()
          .toString();
    }
    return "the commands are: find ID, reprice ID CENTS, discontinue ID, band CENTS CENTS";
  }
}
