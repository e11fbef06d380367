package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.gen.link.DescriptorArray;
import merit.gen.link.DescriptorWrite;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;

/** The instructions, in an SRAM for each of their words. A read takes one cycle. */
final class ProgramMemory extends Component {
  final DescriptorWrite descriptor = input("descriptor", new DescriptorWrite());
  final Sig read = input("read", 1, "Read an instruction for the next cycle.");
  final Sig pc;
  final List<Sig> words;

  private final int instructions;

  ProgramMemory(BuildConfig build) {
    super("ProgramMemory", "The instructions and their immediates.");
    instructions = build.get(Feature.PROGRAM_WORDS);
    pc = input("pc", log2(instructions), "Its number.");
    words =
        each(Isa.WORDS, n -> output("word" + n, width(build, n), "That word of the instruction."));
  }

  @Override
  protected void build() {
    int wordBits = log2(Isa.WORDS);
    Sig loading = named("loading", descriptor.hits(Layout.PROGRAM, Isa.WORDS * instructions));
    for (int n = 0; n < words.size(); n++) {
      Sig write = loading.and(descriptor.word.resize(wordBits).is(n));
      Sig data = descriptor.data.resize(words.get(n).width());
      words
          .get(n)
          .set(
              DescriptorArray.read(
                  "words" + n,
                  instructions,
                  read,
                  pc,
                  write,
                  descriptor.word.from(wordBits),
                  data));
    }
  }

  private static int width(BuildConfig build, int word) {
    return Isa.fields().stream()
        .filter(field -> field.word() == word)
        .mapToInt(field -> field.low() + field.width())
        .max()
        .orElse(build.accBits());
  }
}
