package merit.gen.tau.read;

import static merit.hdl.core.Hdl.check;
import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayedStrobe;
import static merit.hdl.core.Hdl.gated;
import static merit.hdl.core.Hdl.held;
import static merit.hdl.core.Hdl.ignore;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.output;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Hdl.reg;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/**
 * The SRAM banks of a read pipeline. A fill is never refused. With single-port banks its words wait
 * in a register at each bank, and slip in whenever that bank is not read. Only when the next fill
 * finds one still waiting does it steal a cycle, which then empties all of them.
 */
final class Banks extends Component {
  final Sig flush =
      input("flush", 1, "The fill completes a tile, so its words cannot be left waiting.");

  final Sig launch =
      input("launch", 1, "The wanted banks are read in this cycle. It is low when steal is high.");

  final Sig steal = output("steal", 1, "A waiting word needs a wanted bank now.");

  final Sig nextFill;

  final Sig fillRow;
  final List<Sig> fillData;
  final Sig wanted;
  final List<Sig> readRow;
  final List<Sig> readData;

  private final int rows;
  private final boolean dualPort;

  Banks(BuildConfig build, int pipeline) {
    super("Banks" + pipeline, "One SRAM bank per lane, shared between fills and reads.");
    rows = build.readRows(pipeline);
    int bits = Byte.SIZE * build.bankBytes(pipeline);
    dualPort = build.sram() == BuildConfig.Sram.DUAL;
    nextFill = input("nextFill", build.lanes(), "The banks that the next cycle fills.");
    fillRow = input("fillRow", log2(rows), "The row that this cycle fills.");
    fillData = inputs("fillData", build.lanes(), bits, "The word for each bank.");
    wanted = input("wanted", build.lanes(), "The banks to read.");
    readRow = inputs("readRow", build.lanes(), log2(rows), "Each bank's row.");
    readData = outputs("readData", build.lanes(), bits, "A cycle later: the words.");
  }

  @Override
  protected void build() {
    List<Sram> banks =
        each(
            fillData.size(),
            b -> instance("bank" + b, () -> new Sram(rows, fillData.get(b).width(), dualPort)));
    connect(readData, banks.stream().map(bank -> bank.readData).toList());
    Sig fill = delayedStrobe("fill", nextFill);
    Sig reading = named("reading", wanted.onlyIf(launch));
    if (dualPort) {
      for (int b = 0; b < fill.width(); b++) {
        banks.get(b).access(reading.bit(b), readRow.get(b), fill.bit(b), fillRow, fillData.get(b));
      }
      steal.set(0);
      ignore(flush);
      return;
    }

    Sig waiting = reg("waiting", fill.width(), 0);
    Sig due = delayedStrobe("due", nextFill.or(flush.repeat(fill.width())));
    Sig writing = named("writing", waiting.andNot(reading));
    Sig urgent = named("urgent", waiting.and(due));
    steal.set(urgent.and(wanted).any());
    waiting.set(waiting.and(reading).or(fill));
    check(
        "no_waiting_word_is_lost",
        urgent.and(reading).is(0),
        "a fill overwrote a word that was still waiting");
    for (int b = 0; b < fill.width(); b++) {
      Sig row = gated(held("waitingRow" + b, fill.bit(b), fillRow));
      Sig word = gated(held("waitingWord" + b, fill.bit(b), fillData.get(b)));
      banks.get(b).access(reading.bit(b), readRow.get(b), writing.bit(b), row, word);
    }
  }
}
