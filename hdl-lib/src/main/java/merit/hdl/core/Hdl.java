package merit.hdl.core;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import merit.hdl.bridge.Nets;
import merit.hdl.bridge.Scopes;
import spinal.core.BaseType;
import spinal.core.ClockDomain;

/** Declarations and statements. Each adds to the component that is being built. */
public final class Hdl {
  private Hdl() {}

  /** The comment stands beside the port in the RTL. */
  public static Sig input(String name, int width, String comment) {
    return port(name, new Sig(width), true, comment);
  }

  /** For test benches and proofs, whose RTL nobody reviews. */
  public static Sig input(String name, int width) {
    return input(name, width, "");
  }

  public static Sig output(String name, int width, String comment) {
    return port(name, new Sig(width), false, comment);
  }

  public static Sig output(String name, int width) {
    return output(name, width, "");
  }

  /** One port that holds {@code count} words, word 0 in its lowest bits. */
  public static List<Sig> inputs(String name, int count, int width, String comment) {
    return input(name, count * width, Bundle.vector(count, width, comment)).split(width);
  }

  public static List<Sig> outputs(String name, int count, int width, String comment) {
    return output(name, count * width, Bundle.vector(count, width, comment)).split(width);
  }

  public static <B extends Bundle> B input(String name, B bundle) {
    bundle.members.forEach(m -> port(name + "_" + m.name(), m.sig(), !m.reversed(), m.comment()));
    return bundle;
  }

  public static <B extends Bundle> B output(String name, B bundle) {
    bundle.members.forEach(m -> port(name + "_" + m.name(), m.sig(), m.reversed(), m.comment()));
    return bundle;
  }

  public static Sig wire(String name, int width) {
    return new Sig(width, Nets.declare(name, width));
  }

  public static <B extends Bundle> B wire(String name, B bundle) {
    for (Bundle.Member m : bundle.members) {
      m.sig().bind(Nets.declare(name + "_" + m.name(), m.sig().width()));
    }
    return bundle;
  }

  /** Wires that carry the values, with their places after the name. */
  public static List<Sig> named(String name, List<Sig> values) {
    return Logic.each(values.size(), i -> named(name + i, values.get(i)));
  }

  /** A wire that carries the value. */
  public static Sig named(String name, Sig value) {
    Sig wire = wire(name, value.width());
    wire.set(value);
    return wire;
  }

  /** A register with no reset. It keeps its value unless it is set. */
  public static Sig reg(String name, int width) {
    return new Sig(width, register(name, width, false));
  }

  public static Sig reg(String name, int width, long resetValue) {
    Sig register = new Sig(width, register(name, width, true));
    Scopes.resetTo(register.declared(), Sig.constant(resetValue, width).read());
    return register;
  }

  public static <B extends Bundle> B reg(String name, B bundle) {
    for (Bundle.Member m : bundle.members) {
      String field = name + "_" + m.name();
      int width = m.sig().width();
      m.sig().bind((m.resets() ? reg(field, width, 0) : reg(field, width)).declared());
    }
    return bundle;
  }

  /** The value one cycle later. */
  public static Sig delayed(String name, Sig value) {
    Sig register = reg(name, value.width());
    register.set(value);
    return register;
  }

  /** The value one cycle later, and 0 after a reset. */
  public static Sig delayedStrobe(String name, Sig value) {
    Sig register = reg(name, value.width(), 0);
    register.set(value);
    return register;
  }

  /** The value as it was when {@code enable} was last high. */
  public static Sig held(String name, Sig enable, Sig value) {
    Sig register = reg(name, value.width());
    when(enable, () -> register.set(value));
    return register;
  }

  /**
   * Marks a register whose enable settles in the first half of the cycle. Synthesis may then gate
   * its clock in place of giving each bit a multiplexer.
   */
  public static Sig gated(Sig register) {
    register.declared().addAttribute("early_enable");
    return register;
  }

  /** The same for each field that has no reset. */
  public static <B extends Bundle> B gated(B registers) {
    registers.members.stream().filter(m -> !m.resets()).forEach(m -> gated(m.sig()));
    return registers;
  }

  /** A wire that carries the option with the given number, or the last for a number past it. */
  public static Sig select(String name, Sig index, List<Sig> options) {
    int width = options.stream().mapToInt(Sig::width).max().orElseThrow();
    if (options.size() == 1) {
      ignore(index);
      return named(name, options.get(0));
    } else if (options.size() == 2) {
      return named(name, Logic.mux(index.any(), options.get(1), options.get(0)));
    }
    Sig wire = wire(name, width);
    Runnable[] arms = new Runnable[options.size()];
    for (int i = 0; i < arms.length; i++) {
      Sig option = options.get(i);
      arms[i] = () -> wire.set(option.resize(width));
    }
    Scopes.cases(index.read(), arms);
    return wire;
  }

  /** Sets each target from the value at its place. A whole vector is set in one statement. */
  public static void connect(List<Sig> targets, List<Sig> values) {
    if (targets.size() != values.size()) {
      throw new IllegalArgumentException(values.size() + " values for " + targets.size());
    }
    Optional<Sig> vector = Sig.joined(targets);
    if (vector.isPresent()) {
      vector.get().set(Logic.pack(values));
      return;
    }
    for (int i = 0; i < targets.size(); i++) {
      targets.get(i).set(values.get(i));
    }
  }

  public static void when(Sig condition, Runnable body) {
    when(condition, body, () -> {});
  }

  public static void when(Sig condition, Runnable body, Runnable otherwise) {
    Scopes.branch(condition.read(), body, otherwise);
  }

  /** Asserts the condition at each clock edge outside reset. Synthesis does not see it. */
  public static void check(String label, Sig condition, String messageIfNot) {
    Component.current().messages.put(label, messageIfNot);
    Scopes.inDomain(
        Component.current().domain(true),
        () -> {
          Scopes.check(label, condition.read());
          return condition;
        });
  }

  /** Marks signals as unread on purpose. */
  public static void ignore(Sig... signals) {
    Component.current().ignored.addAll(List.of(signals));
  }

  /** Runs once the rest of the component is built. */
  public static void atEnd(Runnable statements) {
    Component.current().deferred.add(statements);
  }

  /** High while this component is held in reset. */
  public static Sig inReset() {
    return Component.current().inReset();
  }

  public static <C extends Component> C instance(String name, Supplier<C> constructor) {
    return instance(name, constructor, Component.current()::inReset);
  }

  /** An instance with a reset of its own. */
  public static <C extends Component> C instance(String name, Supplier<C> constructor, Sig reset) {
    return instance(name, constructor, () -> reset);
  }

  private static <C extends Component> C instance(
      String name, Supplier<C> constructor, Supplier<Sig> reset) {
    C child = constructor.get();
    child.finish();
    child.shell.setName(name);
    child.connectClock(Component.current(), reset);
    return child;
  }

  private static Sig port(String name, Sig sig, boolean isInput, String comment) {
    Component.current().comments.put(name, comment);
    BaseType net = Nets.declare(name, sig.width());
    sig.bind(isInput ? net.asInput() : net.asOutput());
    Component.current().ports.add(name + ":" + sig.width());
    return sig;
  }

  private static BaseType register(String name, int width, boolean withReset) {
    Component owner = Component.current();
    ClockDomain domain = owner.domain(withReset);
    return Scopes.atTopOf(
        owner.shell, () -> Scopes.inDomain(domain, () -> Nets.declare(name, width).setAsReg()));
  }
}
