package merit.synth.asic;

import merit.ref.BadInputException;
import merit.synth.liberty.ClockGate;
import merit.synth.liberty.Library;
import merit.synth.liberty.LibraryCell;

/** Verilog that tells Yosys about the cells that the flow places itself. */
final class CellMaps {
  private CellMaps() {}

  /** The library's own full adder if it has one; ABC cannot map a cell with two outputs. */
  static String fullAdder(Library library) {
    String body =
        library
            .fullAdder()
            .map(
                cell ->
                    "%s adder (.%s(a), .%s(b), .%s(c), .%s(sum), .%s(carry));"
                        .formatted(
                            cell.name(),
                            cell.inputs().get(0),
                            cell.inputs().get(1),
                            cell.inputs().get(2),
                            cell.output(Library.SUM),
                            cell.output(Library.CARRY)))
            .orElse("assign sum = a ^ b ^ c, carry = a & b | c & (a ^ b);");
    return "module merit_full_adder (input a, b, c, output sum, carry);\n  "
        + body
        + "\nendmodule\n";
  }

  /** A clock gate must stay one cell. ABC would merge it into logic that can glitch. */
  static String clockGate(Library library) {
    String cell = library.clockGate().map(CellMaps::integrated).orElseGet(() -> or(library));
    return "module merit_clock_gate (input clock, enable, output gated);\n  "
        + cell
        + "\nendmodule\n";
  }

  /** The test enable is tied low, for scan insertion to connect. */
  private static String integrated(ClockGate cell) {
    return "%s _TECHMAP_REPLACE_ (.%s(clock), .%s(enable), %s.%s(gated));"
        .formatted(
            cell.name(),
            cell.clock(),
            cell.enable(),
            cell.test().map(pin -> "." + pin + "(1'b0), ").orElse(""),
            cell.gated());
  }

  /**
   * Holds the clock high through a cycle with no enable. The enable changes while the clock is high
   * anyway, provided that it settles before the clock falls.
   */
  private static String or(Library library) {
    LibraryCell cell =
        library
            .or()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the library has no clock gate and no two-input OR; use --no-clock-gating"));
    return "%s _TECHMAP_REPLACE_ (.%s(clock), .%s(!enable), .%s(gated));"
        .formatted(
            cell.name(), cell.inputs().get(0), cell.inputs().get(1), cell.output(Library.OR));
  }
}
