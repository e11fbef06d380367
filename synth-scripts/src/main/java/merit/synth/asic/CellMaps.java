package merit.synth.asic;

import merit.ref.BadInputException;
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
  static String or(Library library) {
    LibraryCell cell =
        library
            .or()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the library has no two-input OR to gate clocks with; use --no-clock-gating"));
    return """
        module \\$_ORNOT_ (input A, B, output Y);
          %s _TECHMAP_REPLACE_ (.%s(A), .%s(!B), .%s(Y));
        endmodule
        """
        .formatted(
            cell.name(), cell.inputs().get(0), cell.inputs().get(1), cell.output(Library.OR));
  }
}
