package merit.synth.liberty;

import java.util.List;
import java.util.Optional;

/**
 * A cell with a latch that gates the clock of rising-edge flip-flops, and the names of its pins.
 *
 * @param test opens the gate for a scan test
 */
public record ClockGate(
    String name, double area, String clock, String enable, Optional<String> test, String gated) {
  static final String KIND = "clock_gating_integrated_cell";

  static Optional<ClockGate> of(Group cell) {
    Optional<String> clock = pin(cell, "clock");
    Optional<String> enable = pin(cell, "enable");
    Optional<String> gated = pin(cell, "out");
    if (!cell.text(KIND).matches("latch_posedge(_precontrol|_postcontrol)?")
        || clock.isEmpty()
        || enable.isEmpty()
        || gated.isEmpty()) {
      return Optional.empty();
    }
    List<String> others =
        cell.all("pin").stream()
            .filter(pin -> pin.text("direction").equals("input"))
            .map(Group::name)
            .filter(pin -> !pin.equals(clock.get()) && !pin.equals(enable.get()))
            .toList();
    if (others.size() != (cell.text(KIND).endsWith("control") ? 1 : 0)) {
      return Optional.empty();
    }
    Optional<String> test = others.stream().findFirst();
    return Optional.of(
        new ClockGate(
            cell.name(), cell.number("area"), clock.get(), enable.get(), test, gated.get()));
  }

  private static Optional<String> pin(Group cell, String role) {
    return cell.all("pin").stream()
        .filter(pin -> pin.flag("clock_gate_" + role + "_pin"))
        .map(Group::name)
        .findFirst();
  }
}
