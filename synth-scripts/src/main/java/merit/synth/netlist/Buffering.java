package merit.synth.netlist;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.IntStream;
import merit.synth.liberty.Library;
import merit.synth.liberty.LibraryCell;

/**
 * Gives every net but the clocks a driver that is strong enough, by a larger cell or by a tree of
 * buffers. It works backward from the registers, so that the sinks with the longest way still to go
 * stay nearest to the driver, and upward through the hierarchy, so that it sees across ports.
 */
public final class Buffering {
  private static final double INPUT_LOAD = 24;
  private static final double OUTPUT_LOAD = 6;
  private static final double SRAM_PIN_LOAD = 2;

  // Times are in gate delays.
  private static final int BUFFER_DELAY = 4;
  private static final int SRAM_SETUP = 4;
  private static final int BEYOND_OUTPUT = 10;

  /** Puts a clock gate's enable, which has half a cycle, ahead of everything else. */
  private static final int HALF_CYCLE = 100;

  /** A load, and the time from it to the last register that it reaches. */
  private record Demand(double load, int tail) {}

  private record Sink(List<Integer> pin, int bit, Demand demand) {}

  /** A pin's bit; {@code instance} is -1 for an output of the module. */
  private record Reader(int instance, String name, List<Integer> pin, int bit) {}

  private final Library library;
  private final Drive drive;
  private final Map<String, Map<String, List<Demand>>> ports;
  private final Circuit circuit;
  private final Map<Integer, List<Reader>> readers = new HashMap<>();
  private final Map<Integer, Integer> cellTails = new HashMap<>();
  private int nextNet;

  private Buffering(
      Library library, Drive drive, Map<String, Map<String, List<Demand>>> ports, Circuit circuit) {
    this.library = library;
    this.drive = drive;
    this.ports = ports;
    this.circuit = circuit;
    nextNet = circuit.firstFreeNet();
  }

  /** Changes the netlist in place. */
  public static void apply(Netlist netlist, Library library) {
    Drive drive = new Drive(library);
    Map<String, Map<String, List<Demand>>> ports = new HashMap<>();
    netlist
        .circuits()
        .forEach(
            (name, circuit) ->
                ports.put(name, new Buffering(library, drive, ports, circuit).run()));
  }

  /** Returns what the module's inputs ask of their drivers. */
  private Map<String, List<Demand>> run() {
    int count = circuit.instances().size();
    for (int i = 0; i < count; i++) {
      noteReaders(i, circuit.instances().get(i).inputs());
    }
    noteReaders(-1, circuit.outputs());
    IntStream.range(0, count).forEach(this::driveOutputs);
    Map<String, List<Demand>> demands = new HashMap<>();
    circuit
        .inputs()
        .forEach(
            (port, nets) ->
                demands.put(
                    port, nets.stream().map(n -> buffer(n, sinks(n), INPUT_LOAD)).toList()));
    return demands;
  }

  private void noteReaders(int instance, Map<String, List<Integer>> pins) {
    Set<String> clocks = cell(instance).map(LibraryCell::clocks).orElse(Set.of());
    pins.forEach(
        (name, pin) -> {
          for (int bit = 0; bit < pin.size(); bit++) {
            if (!clocks.contains(name) && !circuit.clock().contains(pin.get(bit))) {
              readers
                  .computeIfAbsent(pin.get(bit), net -> new ArrayList<>())
                  .add(new Reader(instance, name, pin, bit));
            }
          }
        });
  }

  /** Sizes and buffers an instance, once, and returns the time from its outputs on. */
  private int driveOutputs(int index) {
    Integer known = cellTails.putIfAbsent(index, 0);
    if (known != null) {
      return known;
    }
    Instance instance = circuit.instances().get(index);
    int tail = 0;
    for (int net : Instance.nets(instance.outputs()).toList()) {
      List<Sink> sinks = sinks(net);
      Optional<LibraryCell> sized = cell(index).map(cell -> drive.sized(cell, load(sinks)));
      sized.ifPresent(cell -> circuit.instances().set(index, instance.as(cell.name())));
      tail = Math.max(tail, buffer(net, sinks, sized.map(drive::limit).orElse(OUTPUT_LOAD)).tail());
    }
    cellTails.put(index, tail);
    return tail;
  }

  private List<Sink> sinks(int net) {
    return readers.getOrDefault(net, List.of()).stream()
        .map(reader -> new Sink(reader.pin(), reader.bit(), demand(reader)))
        .toList();
  }

  private Demand demand(Reader reader) {
    if (reader.instance() < 0) {
      return new Demand(OUTPUT_LOAD, BEYOND_OUTPUT);
    }
    Instance instance = circuit.instances().get(reader.instance());
    Map<String, List<Demand>> module = ports.get(instance.type());
    if (module != null) {
      return Objects.requireNonNull(module.get(reader.name())).get(reader.bit());
    }
    if (cell(reader.instance()).isEmpty()) {
      return new Demand(SRAM_PIN_LOAD, SRAM_SETUP);
    }
    int tail;
    if (cell(reader.instance()).orElseThrow().sequential()) {
      tail = 0;
    } else if (Instance.nets(instance.inputs()).anyMatch(circuit.clock()::contains)) {
      tail = HALF_CYCLE;
    } else {
      tail = 1 + driveOutputs(reader.instance());
    }
    return new Demand(drive.load(cell(reader.instance()).orElseThrow(), reader.name()), tail);
  }

  /** Moves the least urgent sinks behind buffers until the driver can bear the rest. */
  private Demand buffer(int net, List<Sink> sinks, double usualLimit) {
    double share = sinks.stream().anyMatch(sink -> sink.demand().tail() >= HALF_CYCLE) ? 0.6 : 1;
    double limit = share * usualLimit;
    PriorityQueue<Sink> waiting =
        new PriorityQueue<>(Comparator.comparingInt(sink -> sink.demand().tail()));
    waiting.addAll(sinks);
    LibraryCell cell = drive.buffer();
    String input = cell.inputs().get(0);
    double inputLoad = drive.load(cell, input);
    double left = load(sinks);
    while (left > limit && left > 2 * inputLoad) {
      int buffered = nextNet++;
      double taken = 0;
      int tail = 0;
      while (!waiting.isEmpty()) {
        Demand next = waiting.element().demand();
        boolean full =
            taken + next.load() > (next.tail() >= HALF_CYCLE ? share : 1) * drive.limit(cell);
        boolean enough = left - taken + inputLoad <= limit / 2 && next.tail() > tail;
        if (taken > inputLoad && (full || enough)) {
          break;
        }
        Sink sink = waiting.remove();
        sink.pin().set(sink.bit(), buffered);
        taken += next.load();
        tail = next.tail();
      }
      List<Integer> pin = new ArrayList<>(List.of(net));
      Map<String, List<Integer>> output = Map.of(cell.output(Library.BUFFER), List.of(buffered));
      circuit
          .instances()
          .add(new Instance("fanout" + buffered, cell.name(), Map.of(input, pin), output));
      waiting.add(new Sink(pin, 0, new Demand(inputLoad, tail + BUFFER_DELAY)));
      left += inputLoad - taken;
    }
    return new Demand(
        left, waiting.stream().mapToInt(sink -> sink.demand().tail()).max().orElse(0));
  }

  private Optional<LibraryCell> cell(int instance) {
    return instance < 0 ? Optional.empty() : library.cell(circuit.instances().get(instance).type());
  }

  private static double load(List<Sink> sinks) {
    return sinks.stream().mapToDouble(sink -> sink.demand().load()).sum();
  }
}
