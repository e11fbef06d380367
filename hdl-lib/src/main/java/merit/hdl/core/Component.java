package merit.hdl.core;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import merit.hdl.bridge.Nets;
import merit.hdl.bridge.Scopes;
import org.jspecify.annotations.Nullable;
import spinal.core.BaseType;
import spinal.core.ClockDomain;

/**
 * One SystemVerilog module. The constructor declares the ports and {@link #build} the rest, both
 * with the functions of {@link Hdl}. The clock {@code aclk} and the synchronous reset become ports
 * when something needs them. The top has AXI's active-low {@code aresetn}; below it {@code reset}
 * is active high, as FPGAs' flip-flops want it.
 *
 * <p>A module is built once, however many instances it has. So two components with one name must be
 * the same hardware: put every parameter that varies within a design into the name.
 */
public abstract class Component {
  final spinal.core.Component shell;
  final List<Runnable> deferred = new ArrayList<>();
  final List<Sig> ignored = new ArrayList<>();
  final List<String> ports = new ArrayList<>();

  /** By port, and by the label of an assertion. */
  final Map<String, String> comments = new HashMap<>();

  final Map<String, String> messages = new HashMap<>();

  private final String name;
  private final String summary;
  private final boolean isTop;
  private final @Nullable Component definition;
  private final Map<Sig, BitSet> bitsRead = new LinkedHashMap<>();
  private @Nullable Sig clock;
  private @Nullable Sig reset;
  private @Nullable ClockDomain plainDomain;
  private @Nullable ClockDomain resetDomain;

  /** The summary heads the generated file. */
  protected Component(String name, String summary) {
    Elaboration design = Elaboration.current();
    isTop = design.open.isEmpty();
    this.name = (isTop ? design.prefixes.top() : design.prefixes.below()) + name;
    this.summary = summary;
    definition = design.definitions.get(this.name);
    shell =
        Scopes.open(
            definition == null ? this.name : this.name + ModuleText.REPEAT, definition != null);
    design.open.push(this);
  }

  /** Declares the registers and the behaviour. */
  protected abstract void build();

  static Component current() {
    return Elaboration.current().open.element();
  }

  final String name() {
    return name;
  }

  final String summary() {
    return summary;
  }

  /** Builds the module, unless another instance has, and returns to the parent. */
  final void finish() {
    Elaboration design = Elaboration.current();
    if (definition == null) {
      build();
      deferred.forEach(Runnable::run);
      sinkDroppedBits();
      design.definitions.put(name, this);
    } else {
      if (!ports.equals(definition.ports)) {
        throw new IllegalStateException("two different modules are both named " + name);
      }
      clock = definition.clock == null ? null : clock();
      reset = definition.reset == null ? null : resetPort();
    }
    design.open.pop();
    Scopes.close(shell);
  }

  final void connectClock(Component parent, Supplier<Sig> resetSource) {
    if (clock != null) {
      clock.set(parent.clock());
    }
    if (reset != null) {
      reset.set(resetSource.get());
    }
  }

  final Sig inReset() {
    return isTop ? resetPort().not() : resetPort();
  }

  private Sig resetPort() {
    if (reset == null) {
      reset =
          isTop
              ? implicitInput("aresetn", "Synchronous reset, active low.")
              : implicitInput("reset", "Synchronous reset, active high.");
    }
    return reset;
  }

  final ClockDomain domain(boolean withReset) {
    if (withReset) {
      if (resetDomain == null) {
        resetDomain = Scopes.domain(clock().declared(), resetPort().declared(), isTop);
      }
      return resetDomain;
    }
    if (plainDomain == null) {
      plainDomain = Scopes.domain(clock().declared());
    }
    return plainDomain;
  }

  final void noteRead(Sig sig, int low, int count) {
    bitsRead.computeIfAbsent(sig, s -> new BitSet()).set(low, low + count);
  }

  private Sig clock() {
    if (clock == null) {
      clock = implicitInput("aclk", "The one clock.");
    }
    return clock;
  }

  private Sig implicitInput(String port, String comment) {
    comments.put(port, comment);
    BaseType net = Scopes.atTopOf(shell, () -> Nets.declare(port, 1).asInput());
    return new Sig(1, net);
  }

  /**
   * Taking a slice drops the other bits on purpose. They go to a wire that linters know by its
   * name, so that a signal of which nothing is read is still reported.
   */
  private void sinkDroppedBits() {
    List<Sig> dropped = new ArrayList<>(ignored);
    bitsRead.forEach(
        (sig, read) -> {
          int low = read.nextClearBit(0);
          while (low < sig.width()) {
            int next = read.nextSetBit(low);
            int high = next < 0 ? sig.width() : next;
            dropped.add(sig.bits(low, high - low));
            low = read.nextClearBit(high);
          }
        });
    if (!dropped.isEmpty()) {
      Hdl.named("unused_bits", Logic.pack(dropped));
    }
  }
}
