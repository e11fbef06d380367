package merit.gen.control;

import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Hdl.when;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;

import merit.gen.link.DescriptorWrite;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Layout;
import merit.ref.contract.Registers;
import merit.ref.contract.Signature;

/**
 * Sends descriptor words from the host or from a list to the units, and sees whether they are for
 * this build. The host reaches the upper words through a window of one page.
 */
final class DescriptorLoader extends Component {
  final Sig hostWrites = input("hostWrites", 1, "The host writes a word.");
  final Sig hostClears = input("hostClears", 1, "The host gives CLEAR.");
  final Sig hostWord = input("hostWord", Registers.ADDRESS_BITS - 3, "The word, as it sees them.");
  final Sig hostData = input("hostData", Integer.SIZE, "Its value.");
  final Sig listing = input("listing", 1, "A list is running.");
  final DescriptorWrite list = input("list", new DescriptorWrite());
  final DescriptorWrite descriptor = output("descriptor", new DescriptorWrite());
  final Sig matches = output("isForThisBuild", 1, "The descriptor may run.");

  private final BuildConfig build;

  DescriptorLoader(BuildConfig build) {
    super("DescriptorLoader", "Passes descriptor words on, and checks their build.");
    this.build = build;
  }

  @Override
  protected void build() {
    Sig page = reg("page", Layout.PAGE.width(), 0);
    when(
        hostWrites.and(hostWord.is(Layout.PAGE.word())),
        () -> page.set(hostData.resize(page.width())));
    when(hostClears, () -> page.set(0));
    Sig paged = concat(constant(1, 1), page, hostWord.resize(log2(Layout.PAGE_WORDS)));
    Sig word = mux(hostWord.below(Layout.PAGE_WINDOW), hostWord, paged);

    // What a list leaves behind names the shared SRAM, so START must not run it.
    Sig listEnds = delayedStrobe("wasListing", listing).andNot(listing);
    Sig clears = named("clears", hostClears.or(list.clear).or(listEnds));
    Sig data = mux(listing, list.data, hostData).onlyIf(clears.not());
    descriptor.valid.set(delayedStrobe("passed_valid", hostWrites.or(list.valid).or(clears)));
    descriptor.clear.set(delayed("passed_clear", clears));
    descriptor.word.set(delayed("passed_word", mux(listing, list.word, word)));
    descriptor.data.set(delayed("passed_data", data));

    Sig same = reg("sameWords", Signature.WORDS, 0);
    for (int n = 0; n < Signature.WORDS; n++) {
      Sig match = same.bit(n);
      Sig expected = constant(Signature.words(build).get(n), Integer.SIZE);
      when(
          descriptor.valid.and(descriptor.clear.or(descriptor.word.is(Layout.BUILD.get(n).word()))),
          () -> match.set(descriptor.data.is(expected)));
    }
    matches.set(same.is(-1).andNot(listEnds).andNot(descriptor.clear.and(descriptor.valid)));
  }
}
