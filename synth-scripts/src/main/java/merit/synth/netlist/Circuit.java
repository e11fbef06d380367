package merit.synth.netlist;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One module of a netlist. Nets are numbers; 0 and 1 are the constants. */
public record Circuit(
    String name,
    Map<String, List<Integer>> inputs,
    Map<String, List<Integer>> outputs,
    List<Instance> instances) {
  static final int FIRST_NET = 2;
  static final String CLOCK = "aclk";

  int firstFreeNet() {
    return 1
        + Stream.concat(
                Stream.of(inputs, outputs),
                instances.stream().flatMap(i -> Stream.of(i.inputs(), i.outputs())))
            .flatMap(Instance::nets)
            .reduce(FIRST_NET, Math::max);
  }

  List<Integer> clock() {
    return inputs.getOrDefault(CLOCK, List.of());
  }
}
