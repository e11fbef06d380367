package merit.synth.asic;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import merit.ref.BadInputException;
import merit.synth.SramShape;
import merit.synth.Workspace;

/**
 * What timing assumes of every SRAM macro, in nanoseconds.
 *
 * @param access from the clock edge to the read data
 * @param setup of every input before the clock edge
 */
public record SramTiming(double access, double setup) {
  /** For a few kilobits in a 0.18 µm process. */
  public static final SramTiming DEFAULT = new SramTiming(1.5, 0.5);

  private static final int MAX_NS = 100;
  private static final String EDGES =
      "rise_transition (scalar) { values (\"0.1\"); } fall_transition (scalar) { values (\"0.1\"); } ";

  public SramTiming {
    if (!(access >= 0 && access <= MAX_NS && setup >= 0 && setup <= MAX_NS)) {
      throw new BadInputException(
          "--sram-access and --sram-setup must be from 0 to " + MAX_NS + " ns");
    }
  }

  /** A Liberty library with one macro for each shape. */
  String liberty(Collection<SramShape> shapes) {
    StringBuilder text = new StringBuilder(Workspace.script("srams.lib"));
    StringBuilder types = new StringBuilder();
    shapes.stream()
        .flatMap(shape -> Stream.of(shape.width(), shape.addressBits()))
        .distinct()
        .forEach(
            bits ->
                types.append(
                    "  type (bits%s) { base_type : array; data_type : bit; bit_width : %s; bit_from : %s; bit_to : 0; }\n"
                        .formatted(bits, bits, bits - 1)));
    shapes.forEach(shape -> types.append(macro(shape)));
    return text.insert(text.lastIndexOf("}"), types).toString();
  }

  private String macro(SramShape shape) {
    String input =
        "direction : input; "
            + arc("timing_type : setup_rising", setup, "rise_constraint", "fall_constraint", "");
    String output =
        "direction : output; "
            + arc("timing_type : rising_edge", access, "cell_rise", "cell_fall", EDGES);
    List<String> pins = new ArrayList<>();
    pins.add("pin (aclk) { direction : input; clock : true; }");
    pins.add("pin (read) { " + input + " }");
    pins.add("pin (write) { " + input + " }");
    shape.addressPorts().forEach(port -> pins.add(bus(port, shape.addressBits(), input)));
    pins.add(bus("writeData", shape.width(), input));
    pins.add(bus("readData", shape.width(), output));
    return "  cell (" + shape.module() + ") {\n    " + String.join("\n    ", pins) + "\n  }\n";
  }

  private static String bus(String name, int bits, String body) {
    return "bus (" + name + ") { bus_type : bits" + bits + "; " + body + " }";
  }

  private static String arc(String type, double time, String rise, String fall, String rest) {
    String value = " (scalar) { values (\"" + time + "\"); } ";
    return "timing () { related_pin : \"aclk\"; "
        + type
        + "; "
        + rise
        + value
        + fall
        + value
        + rest
        + "}";
  }
}
