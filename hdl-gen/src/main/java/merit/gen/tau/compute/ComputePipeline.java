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
  public final Sig stepValid = input("stepValid", 1);
  public final Sig stepTaken = output("stepTaken", 1);

  /** Some operation has not been launched. A launched store keeps the write pipeline busy. */
  public final Sig busy = output("busy", 1);

  public final Sig resultValid = output("resultValid", 1);
  public final List<Sig> result;
  public final Step step;
  public final List<ReadPort> reads;
  public final Stream<StoreHeader> header;
  public final CycleUse use;

  private final BuildConfig build;

  public ComputePipeline(BuildConfig build) {
    super("ComputePipeline", "Executes the Ranged Inner-Product on all lanes.");
    this.build = build;
    result = outputs("result", build.lanes(), 16);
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
    Operation op = next.operation;

    Sig stolen = named("stolen", anyOf(reads.stream().map(port -> port.steal).toList()));
    Sig noRoom = named("noRoom", op.stores.andNot(header.ready));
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
      port.consume.set(decoder.slot.operation.release.bits(p * channels, channels).onlyIf(advance));
      port.free.set(op.release.bits(p * channels, channels).onlyIf(launch));
    }

    lanes.descriptor.set(descriptor);
    lanes.launch.set(launch);
    lanes.operation.set(op);
    connect(lanes.read0, reads.get(0).data);
    connect(lanes.read1, reads.get(1).data);
    header.valid.set(launch.and(op.stores));
    header.data.set(op.header);
    resultValid.set(lanes.resultValid);
    connect(result, lanes.result);
    busy.set(sequencer.busy.or(decoder.busy).or(spread.valid).or(next.valid));

    use.point.set(launch.and(op.startsPoint));
    use.extra.set(launch.andNot(op.startsPoint));
    use.waitRead0.set(next.waitsForTile.bit(0));
    use.waitRead1.set(next.waitsForTile.is(0b10));
    use.waitWrite.set(stalled.and(noRoom));
    use.waitResult.set(stalled.andNot(noRoom).and(lanes.mustWait));
    use.waitBank.set(stalled.andNot(noRoom).andNot(lanes.mustWait));
    use.maskedLanes.set(op.header.lanes.not());
  }
}
