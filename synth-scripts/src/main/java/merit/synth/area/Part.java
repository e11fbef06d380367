package merit.synth.area;

import merit.gen.Generator;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.LaneStage;

/** The parts that the area model fits one by one. Each is some modules, less the parts in them. */
enum Part {
  ALU("Alu", ""),
  LOOKUP("LookupUnit", ""),
  DOT("DotArray", ""),
  COMPUTE("ComputePipeline", "Alu|LookupUnit|DotArray"),
  READ("ReadPipeline\\d", ""),
  WRITE("WritePipeline", ""),
  TAU("Tau", "ComputePipeline|ReadPipeline\\d|WritePipeline"),
  HUBS("Hub[\\d_]+", ""),
  MMU("Mmu", ""),
  DISPATCHER("Dispatcher", ""),
  /** The controller, the command list and the memory system. */
  REST("Z", "Tau|Hub[\\d_]+|Mmu|Dispatcher");

  private final String modules;
  private final String inner;

  Part(String modules, String inner) {
    this.modules = Generator.DEFAULT_PREFIX + "(" + modules + ")";
    this.inner = Generator.DEFAULT_PREFIX + "(" + inner + ")";
  }

  /** Of all its instances. */
  long in(ModuleAreas areas, Quantity quantity) {
    return areas.sum(modules, quantity) - areas.sum(inner, quantity);
  }

  int instances(BuildConfig build) {
    return switch (this) {
      case ALU -> build.alus();
      case LOOKUP -> build.has(Feature.TABLES) ? build.alus() / LaneStage.LOOKUP_GROUPS : 0;
      case DOT -> build.isDense() ? build.taus() : 0;
      case COMPUTE, READ, WRITE, TAU -> build.taus();
      case HUBS -> Math.min(1, build.taus() - 1);
      case MMU, DISPATCHER, REST -> 1;
    };
  }
}
