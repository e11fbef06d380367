package merit.synth;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import merit.hdl.core.Logic;
import merit.hdl.core.Rtl;

/** One SRAM wrapper module, which a macro can replace. */
public record SramShape(String module, boolean dualPort, int words, int width) {
  private static final Pattern NAME = Pattern.compile(".*Sram([12])p_(\\d+)x(\\d+)");

  public static Optional<SramShape> parse(String module) {
    Matcher name = NAME.matcher(module);
    return name.matches()
        ? Optional.of(
            new SramShape(
                module,
                name.group(1).equals("2"),
                Integer.parseInt(name.group(2)),
                Integer.parseInt(name.group(3))))
        : Optional.empty();
  }

  /** Every shape in a design, with its number of instances. */
  public static Map<SramShape, Long> in(Rtl rtl) {
    Map<SramShape, Long> shapes = new LinkedHashMap<>();
    new Hierarchy(rtl)
        .counts()
        .forEach((module, count) -> parse(module).ifPresent(s -> shapes.put(s, count)));
    return shapes;
  }

  public int addressBits() {
    return Logic.bitsFor(words - 1);
  }

  public List<String> addressPorts() {
    return dualPort ? List.of("writeAddress", "readAddress") : List.of("address");
  }

  public long bits() {
    return (long) words * width;
  }
}
