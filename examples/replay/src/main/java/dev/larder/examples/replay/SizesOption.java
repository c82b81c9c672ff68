package dev.larder.examples.replay;

import java.util.List;
import java.util.Stack;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Takes the numbers after {@code --size}, and leaves a trace's name that follows them. */
final class SizesOption implements IParameterConsumer {
  private static final long MAX_SIZE = 1_000_000_000;

  @Override
  public void consumeParameters(Stack<String> arguments, ArgSpec option, CommandSpec command) {
    if (arguments.isEmpty()) {
      throw new ParameterException(command.commandLine(), "--size needs a number of entries");
    }
    List<Long> sizes = option.getValue();
    do {
      for (String text : arguments.pop().split(",", -1)) {
        long size = text.matches("[0-9]{1,10}") ? Long.parseLong(text) : 0;
        if (size < 1 || size > MAX_SIZE) {
          throw new ParameterException(
              command.commandLine(),
              "--size takes whole numbers from 1 to " + MAX_SIZE + ", not '" + text + "'");
        }
        sizes.add(size);
      }
    } while (!arguments.isEmpty() && arguments.peek().matches("[0-9,]+"));
  }
}
