package merit.cli;

import java.util.List;
import merit.explore.DesignPoint;
import merit.explore.Outcome;
import merit.gen.Generator;
import merit.hdl.core.Rtl;
import merit.ref.contract.BuildConfig;
import merit.sim.model.Journal;
import merit.synth.Structure;
import merit.synth.area.Area;
import merit.synth.area.ModuleAreas;
import merit.synth.area.Technology;
import merit.verif.sim.MemoryModel;

/** Measures the pick of {@code merit explore}: on the RTL, and by synthesis. */
record Confirmation(
    List<UserFile> files, MemoryModel memory, Journal journal, Engine.Context context) {
  /** The cost model may put two builds this near in the wrong order. */
  private static final double NEAR = 1.05;

  /** For each file. */
  record Cycles(List<Long> each) {}

  /** A preset that comes near runs too, and is the pick if it wins. */
  Outcome onRtl(Outcome predicted) {
    Outcome outcome = predicted.measured(predicted.pick(), run(predicted.pick(), "the pick"));
    DesignPoint rival = outcome.exploration().rival().orElse(outcome.pick());
    if (rival.equals(outcome.pick()) || rival.cycles() > NEAR * outcome.measuredTotal()) {
      return outcome;
    }
    String name = outcome.exploration().presetOf(rival).orElseThrow() + ", which comes near,";
    Outcome other = outcome.measured(rival, run(rival, name));
    return other.measuredTotal() < outcome.measuredTotal() ? other : outcome;
  }

  Outcome bySynthesis(Outcome outcome) {
    BuildConfig build = outcome.pick().build();
    Technology technology = outcome.exploration().limits().technology();
    context.err().println("synthesizing the pick; this takes minutes");
    return outcome.synthesized(
        journal.recall(
            technology + " " + build.flags(), Area.class, () -> synthesize(build, technology)));
  }

  private static Area synthesize(BuildConfig build, Technology technology) {
    Rtl rtl = Generator.generate(build);
    Structure.of(rtl).require();
    return new Area(ModuleAreas.synthesize(rtl, technology).total(), true);
  }

  private List<Long> run(DesignPoint point, String name) {
    BuildConfig build = point.build();
    context.err().println("running " + name + " on the RTL");
    return journal.recall(build.flags(), Cycles.class, () -> run(build)).each;
  }

  private Cycles run(BuildConfig build) {
    try (Engine rtl = new RtlEngine(build, memory, null, context)) {
      return new Cycles(files.stream().map(file -> file.run(rtl, build, context.seed())).toList());
    }
  }
}
