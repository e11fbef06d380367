package merit.gen.tau.write;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.delayed;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.inputs;
import static merit.hdl.core.Hdl.instance;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.constant;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.pack;

import java.util.ArrayList;
import java.util.List;
import merit.gen.link.Widths;
import merit.hdl.blocks.Butterfly;
import merit.hdl.blocks.Sram;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Feature;
import merit.ref.contract.StoreFields;

/**
 * The stored warps, one a row. A row's quarters are rotated by its number on their way into four
 * banks. So one cycle can read a whole row, or the same quarter of four neighbouring ones.
 */
final class ResultBuffer extends Component {
  static final int BANKS = StoreFields.MAX_UNITS;
  private static final int BANK_BITS = log2(BANKS);

  final Sig write = input("write", 1, "A warp's results arrive.");
  final Sig read = input("read", 1, "Read. With one port, it is low while they do.");
  final Sig lastUnit = input("lastUnit", BANK_BITS, "The rows to read - 1.");
  final Sig quarter = input("quarter", BANK_BITS, "If they are several: which quarter of each.");
  final Sig writeRow;
  final List<Sig> results;
  final Sig readRow;
  final List<Sig> words;

  private final BuildConfig build;

  ResultBuffer(BuildConfig build) {
    super("ResultBuffer", "Holds two batches of results, in four skewed banks.");
    this.build = build;
    writeRow = input("writeRow", build.batchBits() + 1, "Their row.");
    results = inputs("results", build.lanes(), Widths.HALF, "Their units.");
    readRow = input("readRow", writeRow.width(), "The first row to read.");
    words =
        outputs("words", build.lanes(), Widths.HALF, "A cycle later: the row, or the quarters.");
  }

  @Override
  protected void build() {
    int width = build.lanes() / BANKS * Widths.HALF;
    Sig back = named("back", constant(0, BANK_BITS).minus(writeRow.resize(BANK_BITS)));
    List<Sig> skewed = Butterfly.rotate("skew", named("warp", pack(results)).split(width), back);
    Sig firstBank =
        named("firstBank", readRow.resize(BANK_BITS).plus(quarter.onlyIf(lastUnit.any())));
    Sig rowMask = named("rowMask", concat(lastUnit.bit(1), lastUnit.any()));
    List<Sig> found = new ArrayList<>();
    for (int b = 0; b < BANKS; b++) {
      Sram bank =
          instance(
              "bank" + b,
              () ->
                  new Sram(
                      build.get(Feature.WRITE_ROWS), width, build.sram() == BuildConfig.Sram.DUAL));
      Sig later = constant(b, BANK_BITS).minus(firstBank).and(rowMask);
      bank.access(read, readRow.or(later), write, writeRow, skewed.get(b));
      found.add(bank.readData);
    }
    Sig straight =
        named(
            "straight",
            pack(Butterfly.rotate("unskew", found, delayed("read_firstBank", firstBank))));
    connect(words, straight.split(Widths.HALF));
  }
}
