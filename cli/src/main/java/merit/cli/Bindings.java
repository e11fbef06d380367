package merit.cli;

import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import merit.onnx.model.OnnxModel;
import merit.ref.BadInputException;
import merit.ref.Names;

/** Reads repeated {@code NAME=VALUE} options. Picocli's maps would hide a name given twice. */
final class Bindings {
  private Bindings() {}

  static Map<String, Long> numbers(String option, List<String> arguments) {
    Map<String, Long> numbers = new LinkedHashMap<>();
    split(option, "NAME=NUMBER", arguments)
        .forEach(
            (name, value) -> {
              try {
                numbers.put(name, Long.parseLong(value.strip()));
              } catch (NumberFormatException e) {
                throw new BadInputException(
                    "%s %s: '%s' is not a whole number of 64 bits".formatted(option, name, value),
                    e);
              }
            });
    return numbers;
  }

  /** The files by tensor name. Each name must be one of the known ones. */
  static Map<String, Path> files(String option, List<String> arguments, List<String> known) {
    Map<String, Path> files = new LinkedHashMap<>();
    split(option, "NAME=FILE", arguments)
        .forEach((name, value) -> files.put(tensor(option, name, known), path(option, value)));
    return files;
  }

  /** Lists of decimal numbers or quotients such as 1/255, by tensor name. */
  static Map<String, List<Double>> reals(
      String option, List<String> arguments, List<String> known) {
    Map<String, List<Double>> reals = new LinkedHashMap<>();
    split(option, "NAME=NUMBER", arguments)
        .forEach(
            (name, values) ->
                reals.put(
                    tensor(option, name, known),
                    Stream.of(values.split(",", -1)).map(value -> real(option, value)).toList()));
    return reals;
  }

  /** A model, cut off behind any inner tensors that the arguments of {@code --output} name. */
  static OnnxModel endingAt(OnnxModel model, List<String> outputs) {
    List<String> names = outputs.stream().map(output -> output.split("=", 2)[0].strip()).toList();
    for (String name : names) {
      if (!model.tensors().contains(name)) {
        throw new BadInputException(
            "--output %s: no such tensor among the outputs %s or the inner ones%s"
                .formatted(name, model.outputs(), Names.suggestion(name, model.tensors())));
      }
    }
    return model.endingAt(new LinkedHashSet<>(names));
  }

  private static double real(String option, String value) {
    String problem = option + ": '" + value + "' is not a number such as 0.5 or 1/255";
    String[] parts = value.split("/", 2);
    try {
      double real =
          new BigDecimal(parts[0].strip()).doubleValue()
              / (parts.length == 1 ? 1 : new BigDecimal(parts[1].strip()).doubleValue());
      if (!Double.isFinite(real)) {
        throw new BadInputException(problem);
      }
      return real;
    } catch (NumberFormatException e) {
      throw new BadInputException(problem, e);
    }
  }

  private static String tensor(String option, String name, List<String> known) {
    if (!known.contains(name)) {
      throw new BadInputException(
          "%s %s: no such tensor among %s%s"
              .formatted(option, name, known, Names.suggestion(name, known)));
    }
    return name;
  }

  private static Path path(String option, String value) {
    try {
      // Not every shell expands the ~ in NAME=~/file.
      return value.startsWith("~/")
          ? Path.of(System.getProperty("user.home"), value.substring(2))
          : Path.of(value);
    } catch (InvalidPathException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }

  private static Map<String, String> split(String option, String form, List<String> arguments) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String argument : arguments) {
      int equals = argument.indexOf('=');
      if (equals < 1 || equals == argument.length() - 1) {
        throw new BadInputException(option + " takes " + form + ", not '" + argument + "'");
      }
      String name = argument.substring(0, equals).strip();
      if (values.put(name, argument.substring(equals + 1)) != null) {
        throw new BadInputException(option + " " + name + " is given twice");
      }
    }
    return values;
  }
}
