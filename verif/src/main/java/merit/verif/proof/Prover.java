package merit.verif.proof;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import merit.hdl.core.Rtl;
import merit.ref.ToolException;
import merit.ref.io.Resources;
import merit.sim.tool.Jobs;
import merit.sim.tool.Tool;
import merit.sim.tool.ToolFolder;

/** Decides claims about one design. Yosys translates it, for z3 or for Yosys's own ABC. */
final class Prover implements AutoCloseable {
  private static final Tool ABC = new Tool("yosys-abc", "yosys");
  private static final Tool Z3 = new Tool("z3", "z3");
  private static final Tool SMTBMC = new Tool("yosys-smtbmc", "yosys");
  private static final int SECONDS = 600;

  private final Rtl rtl;
  private final ToolFolder folder = new ToolFolder("merit-proof");
  private final AtomicInteger caseFiles = new AtomicInteger();

  Prover(Rtl rtl) {
    this.rtl = rtl;
    folder.write("design.sv", String.join("\n", rtl.modules().values()));
  }

  /**
   * Whether the claims of a {@link Proof} hold in every cycle after a reset. They are void during a
   * reset, so one step from any state in which they hold covers the first cycle too.
   *
   * @param freed modules whose outputs may be anything, which can only make a claim harder
   */
  boolean isInductive(List<String> freed) {
    String top = rtl.top();
    List<String> steps = new ArrayList<>();
    freed.forEach(module -> steps.add("blackbox " + module));
    steps.add("hierarchy -top " + top + "; proc");
    freed.forEach(module -> steps.add("cutpoint t:" + module));
    steps.add("flatten; memory_collect; memory_map; cd " + top);
    Pattern.compile(Proof.PROBE + "\\w+")
        .matcher(rtl.modules().getOrDefault(top, ""))
        .results()
        .map(match -> match.group())
        .distinct()
        .forEach(
            probe ->
                steps.add(
                    "delete -input w:%s; connect -nounset -set %s \\%s"
                        .formatted(probe, probe, Proof.pathOf(probe))));
    steps.add("add -assert " + Proof.HOLDS + "; cd; opt_clean; write_smt2 design.smt2");
    yosys(steps);
    Z3.require();
    try {
      // Unrolled, since z3 is slow on nested definitions.
      String options = "-s z3 --unroll --noincr --noprogress --timeout " + SECONDS;
      folder.run(SMTBMC, (options + " -i -t 1 design.smt2").split(" ", -1));
      return true;
    } catch (ToolException e) {
      return decide(String.valueOf(e.getMessage()), "Status: PASSED", "Temporal induction failed");
    }
  }

  /**
   * The cases in which the one output of a pipeline can be low, for inputs that stay until they
   * have passed through it. The pipeline has no feedback, so its registers then act as wires.
   *
   * @param fixed the input bits, such as {@code hash[0]}, to which a case gives a value
   */
  <T> List<T> refuted(List<T> cases, Function<T, Map<String, Boolean>> fixed) {
    String gates = gates();
    List<Boolean> proved =
        Jobs.callAll(
            cases.stream()
                .<Callable<Boolean>>map(one -> () -> staysHigh(fix(gates, fixed.apply(one))))
                .toList());
    return IntStream.range(0, cases.size())
        .filter(n -> !proved.get(n))
        .mapToObj(cases::get)
        .toList();
  }

  /** The lowest bits of a value, as {@link #refuted} takes them. */
  static Map<String, Boolean> bitsOf(String input, int count, int value) {
    Map<String, Boolean> bits = new LinkedHashMap<>();
    for (int bit = 0; bit < count; bit++) {
      bits.put(input + "[" + bit + "]", (value >> bit & 1) == 1);
    }
    return bits;
  }

  @Override
  public void close() {
    folder.close();
  }

  private String gates() {
    folder.write("wires.v", Resources.text(Prover.class, "wires.v"));
    yosys(
        List.of(
            "hierarchy -top " + rtl.top(),
            "proc; flatten; techmap -map wires.v; opt -fast; check -assert",
            "techmap; aigmap; opt_clean -purge; write_blif -noalias gates.blif"));
    folder.run(ABC, "-c", "read gates.blif; strash -i; dc2; write_blif fewer.blif");
    return folder.read("fewer.blif").replace("\\\n", "");
  }

  private boolean staysHigh(String blif) {
    String file = "case" + caseFiles.incrementAndGet() + ".blif";
    folder.write(file, blif);
    String commands = "read " + file + "; strash; &get; &fraig -x -C 20; &glucose";
    String answer = folder.run(ABC, "-c", commands);
    folder.delete(file);
    return decide(answer, "UNSATISFIABLE", "\nSATISFIABLE");
  }

  /** Turns inputs into constants, which lets ABC merge most gates before it solves. */
  private static String fix(String blif, Map<String, Boolean> fixed) {
    int from = blif.indexOf(".inputs ");
    int to = blif.indexOf('\n', from);
    List<String> inputs = new ArrayList<>(List.of(blif.substring(from, to).split(" +", -1)));
    StringBuilder constants = new StringBuilder();
    fixed.forEach(
        (bit, value) -> {
          if (!inputs.remove(bit)) {
            throw new IllegalArgumentException("there is no input " + bit);
          }
          constants.append(".names " + bit + (value ? "\n1\n" : "\n"));
        });
    return blif.substring(0, from)
        + String.join(" ", inputs)
        + blif.substring(to, blif.lastIndexOf(".end"))
        + constants
        + ".end\n";
  }

  private void yosys(List<String> steps) {
    folder.runYosys("read_verilog -sv design.sv\n" + String.join("\n", steps) + "\n");
  }

  private static boolean decide(String answer, String proved, String refuted) {
    if (answer.contains(proved) == answer.contains(refuted)) {
      throw new ToolException("the solver has no answer:\n" + answer);
    }
    return answer.contains(proved);
  }
}
