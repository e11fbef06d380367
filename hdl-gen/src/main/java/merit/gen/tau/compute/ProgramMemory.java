package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;

import merit.gen.link.DescriptorWrite;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;

/** The instructions and their immediates. A read takes one cycle. */
final class ProgramMemory extends Component {

  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig read = input("read", 1);
  final Sig pc = input("pc", Isa.PC_BITS);
  final Sig instruction = output("instruction", 32);
  final Sig immediate;

  ProgramMemory(BuildConfig build) {
    super("ProgramMemory", "The instructions and their immediates.");
    immediate = output("immediate", build.accBits());
  }

  @Override
  protected void build() {
    Sig inProgram = descriptor.word.from(Isa.PC_BITS + 1).is(Layout.PROGRAM >> (Isa.PC_BITS + 1));
    Sig loading = named("loading", descriptor.valid.andNot(descriptor.clear).and(inProgram));
    Sig isImmediate = descriptor.word.bit(0);
    instruction.set(memory("instructions", loading.andNot(isImmediate), 32));
    immediate.set(memory("immediates", loading.and(isImmediate), immediate.width()));
  }

  private Sig memory(String name, Sig write, int width) {
    Sram sram = instance(name, () -> new Sram(Isa.PROGRAM_WORDS, width, false));
    Sig writing = named(name + "_writing", write);
    sram.access(
        read.andNot(writing),
        pc,
        writing,
        descriptor.word.bits(1, Isa.PC_BITS),
        descriptor.data.resize(width));
    return sram.readData;
  }
}
