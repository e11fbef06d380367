package merit.synth.asic;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.hdl.core.Component;
import merit.hdl.core.Elaboration;
import merit.hdl.core.Rtl;
import merit.hdl.core.Sig;

/** What a butterfly stands in for: every output picks any input. */
public final class Crossbar extends Component {
  private static final class Output extends Component {
    final List<Sig> in;
    final Sig choice;
    final Sig out;

    Output(int words, int width) {
      super("CrossbarOutput", "One word of a crossbar.");
      in = inputs("inWords", words, width, "The words.");
      choice = input("choice", log2(words));
      out = output("picked", width);
    }

    @Override
    protected void build() {
      out.set(select("chosen", choice, in));
    }
  }

  private final List<Sig> in;
  private final List<Sig> choice;
  private final List<Sig> out;

  private Crossbar(int words, int width) {
    super("Crossbar", "A full crossbar.");
    in = inputs("inWords", words, width, "The words.");
    choice = inputs("choice", words, log2(words), "The one that each output takes.");
    out = outputs("outWords", words, width, "Those words.");
  }

  public static Rtl rtl(int words, int width) {
    return Elaboration.of("", () -> new Crossbar(words, width));
  }

  @Override
  protected void build() {
    for (int n = 0; n < out.size(); n++) {
      Output word = instance("word" + n, () -> new Output(in.size(), in.get(0).width()));
      connect(word.in, in);
      word.choice.set(choice.get(n));
      out.get(n).set(word.out);
    }
  }
}
