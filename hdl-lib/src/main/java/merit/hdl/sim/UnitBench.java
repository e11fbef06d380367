package merit.hdl.sim;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import merit.sim.model.BuildCache;
import merit.sim.model.BuiltModel;
import merit.sim.model.SimProcess;
import merit.sim.model.Sources;
import merit.sim.model.VerilatorBuilder;
import merit.sim.model.VerilatorOptions;

/**
 * Drives the ports of any module from Java, a cycle at a time. Inputs start at 0; registers and
 * memories start with seeded random contents. A failed RTL assertion throws {@link
 * SimulationFailure}.
 */
public final class UnitBench implements AutoCloseable {
  private static final List<String> CLOCKS = List.of("clk", "aclk", "clock");
  private static final List<String> RESETS = List.of("reset", "rst", "aresetn", "resetn", "rst_n");
  private static final int RESET_CYCLES = 4;

  /** In the order of {@code unit_main.cpp}. */
  private enum Command {
    START,
    STEP,
    OPEN_WAVE,
    STOP
  }

  private record Port(int index, int offset, int bits, int bytes, boolean input) {}

  private final SimProcess process;
  private final Map<String, Port> ports = new LinkedHashMap<>();
  private final byte[] values;
  private boolean settled;

  /** Builds the module, or finds it in the cache, and starts it. */
  public static UnitBench open(Path rtl, String top) {
    return open(rtl, VerilatorOptions.of(top).with(VerilatorOptions.Effort.NONE), 1);
  }

  public static UnitBench open(Path rtl, VerilatorOptions options, long seed) {
    return new UnitBench(builder(BuildCache.standard(), options).build(rtl), seed);
  }

  public static VerilatorBuilder builder(BuildCache cache, VerilatorOptions options) {
    return new VerilatorBuilder(cache, Sources.of(UnitBench.class, "unit_main.cpp"), options);
  }

  /** Starts a model that {@link #builder} made. */
  public UnitBench(BuiltModel model, long seed) {
    process = new SimProcess(model);
    SimProcess.Reply reply = process.call(Command.START, seed);
    var facts = reply.words();
    int offset = 0;
    for (String name : reply.text().lines().toList()) {
      var port =
          new Port(ports.size(), offset, (int) facts.get(), (int) facts.get(), facts.get() != 0);
      ports.put(name, port);
      offset += port.bytes();
    }
    values = new byte[offset];
  }

  public Set<String> ports() {
    return Set.copyOf(ports.keySet());
  }

  public int width(String name) {
    return port(name).bits();
  }

  public void poke(String name, boolean value) {
    poke(name, value ? 1 : 0);
  }

  public void poke(String name, long value) {
    poke(name, BigInteger.valueOf(value));
  }

  /** Sets an input. The value must fit it, as an unsigned or a two's complement number. */
  public void poke(String name, BigInteger value) {
    Port port = port(name);
    if (!port.input()) {
      throw new IllegalArgumentException(name + " is an output");
    }
    if (value.bitLength() + (value.signum() < 0 ? 1 : 0) > port.bits()) {
      throw new IllegalArgumentException(
          value + " does not fit the " + port.bits() + " bits of " + name);
    }
    byte[] bigEndian = value.mod(BigInteger.ONE.shiftLeft(port.bits())).toByteArray();
    for (int i = 0; i < port.bytes(); i++) {
      values[port.offset() + i] = i < bigEndian.length ? bigEndian[bigEndian.length - 1 - i] : 0;
    }
    settled = false;
  }

  /** The unsigned value of a port of up to 64 bits, after the logic has settled. */
  public long peek(String name) {
    if (width(name) > Long.SIZE) {
      throw new IllegalArgumentException(name + " has more than 64 bits: use peekBig");
    }
    return peekBig(name).longValue();
  }

  /** The unsigned value of a port, after the logic has settled. */
  public BigInteger peekBig(String name) {
    Port port = port(name);
    if (!settled) {
      eval();
    }
    byte[] bigEndian = new byte[port.bytes()];
    for (int i = 0; i < port.bytes(); i++) {
      bigEndian[port.bytes() - 1 - i] = values[port.offset() + i];
    }
    return new BigInteger(1, bigEndian);
  }

  /** Settles the logic without a clock edge. */
  public void eval() {
    step(0, 0, false);
  }

  /** One rising edge of {@code clk}, {@code aclk} or {@code clock}. */
  public void tick() {
    tick(1);
  }

  public void tick(int cycles) {
    if (cycles < 0) {
      throw new IllegalArgumentException("cannot run " + cycles + " cycles");
    }
    step(cycles, port(firstOf(CLOCKS)).index(), false);
  }

  /** Holds the reset for a few cycles, with assertions muted. A name ending in n is active low. */
  public void reset() {
    String reset = firstOf(RESETS);
    poke(reset, !reset.endsWith("n"));
    step(RESET_CYCLES, port(firstOf(CLOCKS)).index(), true);
    poke(reset, reset.endsWith("n"));
  }

  /** Writes an FST file until {@link #close}. The model must be built with waves. */
  public void recordWave(Path file) {
    process.call(Command.OPEN_WAVE, file);
  }

  private void step(int cycles, int clock, boolean muted) {
    process.call(Command.STEP, values, cycles, clock, muted ? 1 : 0).bytes().get(values);
    settled = true;
  }

  private String firstOf(List<String> names) {
    return names.stream()
        .filter(ports::containsKey)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("the module has none of the ports " + names));
  }

  private Port port(String name) {
    Port port = ports.get(name);
    if (port == null) {
      throw new IllegalArgumentException("no port " + name + " among " + ports.keySet());
    }
    return port;
  }

  @Override
  public void close() {
    try (process) {
      if (process.isAlive()) {
        process.call(Command.STOP);
      }
    }
  }
}
