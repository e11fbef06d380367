package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.anyOf;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.pack;

import java.util.List;
import merit.gen.link.DescriptorWrite;
import merit.gen.link.ReadPort;
import merit.gen.link.Step;
import merit.gen.link.StoreHeader;
import merit.gen.link.Widths;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.hdl.core.Stream;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;

/**
 * Runs steps. The stages are sequence, decode, spread and launch, which stall together while the
 * read pipelines work out banks beside them; then the lanes' three, which never stall.
 */
public final class ComputePipeline extends Component {
  public final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  public final Sig stepValid = input("stepValid", 1, "A step arrives, on credit.");
  public final Sig stepTaken = output("stepTaken", 1, "A pulse: there is room for another.");

  public final Sig busy =
      output(
          "busy",
          1,
          "Some phase has not been launched. The last store closes a batch, which keeps the write pipeline busy.");

  public final Sig resultValid = output("resultValid", 1, "The results of a store leave.");
  public final List<Sig> result;
  public final Step step;
  public final List<ReadPort> reads;
  public final Stream<StoreHeader> header;
  public final CycleUse use;

  private final BuildConfig build;

  public ComputePipeline(BuildConfig build) {
    super("ComputePipeline", "Executes the Ranged Inner-Product on all lanes.");
    this.build = build;
    result = outputs("result", build.lanes(), Widths.HALF, "Their units.");
    step = input("step", new Step(build));
    reads = each(Layout.PIPELINES, p -> output("read" + p, new ReadPort(build, p)));
    header = output("header", new Stream<>(new StoreHeader(build)));
    use = output("cycle", new CycleUse(build));
  }

  @Override
  protected void build() {
    Sequencer sequencer = instance("sequencer", () -> new Sequencer(build));
    Decoder decoder = instance("decoder", () -> new Decoder(build));
    Lanes lanes = instance("lanes", () -> new Lanes(build));
    Slot spread = gated(reg("spread", new Slot(build)));
    Slot next = gated(reg("launch", new Slot(build)));
    Operation op = next.phase.operation;

    Sig stolen = named("stolen", anyOf(reads.stream().map(port -> port.steal).toList()));
    Sig noRoom = named("noRoom", next.needsRoom.andNot(header.ready));
    Sig stalled = named("stalled", next.valid.and(stolen.or(noRoom).or(lanes.mustWait)));
    Sig advance = named("advance", stalled.not());
    Sig launch = named("launching", next.valid.and(advance));
    when(advance, () -> spread.set(decoder.slot));
    when(advance, () -> next.set(spread));

    sequencer.descriptor.set(descriptor);
    sequencer.stepValid.set(stepValid);
    sequencer.step.set(step);
    sequencer.advance.set(decoder.issueReady);
    stepTaken.set(sequencer.stepTaken);
    decoder.descriptor.set(descriptor);
    decoder.issue.set(sequencer.issue);
    decoder.advance.set(advance);
    decoder.available.set(pack(reads.stream().map(port -> port.available).toList()));
    for (int p = 0; p < reads.size(); p++) {
      ReadPort port = reads.get(p);
      int channels = Layout.CHANNELS_PER_PIPELINE;

      port.advance.set(advance);
      port.valid.set(decoder.reads.bit(p));
      port.channel.set(decoder.channel.bit(p));
      port.offset.set(decoder.offset.get(p));
      port.consume.set(decoder.slot.release.bits(p * channels, channels).onlyIf(advance));
      port.free.set(next.release.bits(p * channels, channels).onlyIf(launch));
    }

    lanes.descriptor.set(descriptor);
    lanes.launch.set(launch);
    lanes.phase.set(next.phase);
    for (int p = 0; p < reads.size(); p++) {
      lanes.reads.get(p).set(reads.get(p).data);
    }
    header.valid.set(launch.and(op.stores));
    header.data.set(next.header);
    resultValid.set(lanes.resultValid);
    connect(result, lanes.result);
    busy.set(sequencer.busy.or(decoder.busy).or(spread.valid).or(next.valid));

    use.point.set(launch.and(next.startsPoint));
    use.extra.set(launch.andNot(next.startsPoint).or(lanes.slipsIn));
    Sig forTile = named("forTile", next.waitsForTile.onlyIf(lanes.slipsIn.not()));
    Sig waits = named("waits", stalled.andNot(lanes.slipsIn));
    use.waitRead0.set(forTile.bit(0));
    use.waitRead1.set(forTile.is(0b10));
    use.waitWrite.set(waits.and(noRoom));
    use.waitResult.set(waits.andNot(noRoom).and(lanes.mustWait));
    use.waitBank.set(waits.andNot(noRoom).andNot(lanes.mustWait));
    use.maskedLanes.set(next.header.lanes.not());
  }
}
