package merit.gen.tau.compute;

import static merit.hdl.core.Hdl.connect;
import static merit.hdl.core.Hdl.input;
import static merit.hdl.core.Hdl.named;
import static merit.hdl.core.Hdl.outputs;
import static merit.hdl.core.Hdl.select;
import static merit.hdl.core.Logic.concat;
import static merit.hdl.core.Logic.each;
import static merit.hdl.core.Logic.log2;
import static merit.hdl.core.Logic.mux;

import java.util.List;
import merit.gen.link.ReadData;
import merit.gen.link.Widths;
import merit.hdl.blocks.Planes;
import merit.hdl.core.Component;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Isa;

/**
 * Takes each lane's byte or half word out of its word, and gives it a sign. There is no register.
 */
final class ElementPicker extends Component {
  final Sig format =
      input(
          "format", Isa.FORMAT.get(0).width(), "Bit 0: a byte, not a half word. Bit 1: unsigned.");
  final ReadData data;
  final List<Sig> elements;

  ElementPicker(BuildConfig build, int pipeline) {
    super(
        "ElementPicker" + build.bankBytes(pipeline), "Takes each lane's element out of its word.");
    data = input("data", new ReadData(build, pipeline));
    elements = outputs("elements", build.lanes(), Widths.ELEMENT, "Each lane's element, signed.");
  }

  @Override
  protected void build() {
    connect(elements, each(elements.size(), this::element));
  }

  private Sig element(int lane) {
    Sig isByte = format.bit(log2(Isa.BYTE));
    Sig isSigned = format.bit(log2(Isa.UNSIGNED)).not();
    List<Sig> halves = data.words.get(lane).split(Widths.HALF);
    List<Sig> planes = data.byteBit;
    Sig half =
        halves.size() == 1
            ? halves.get(0)
            : select("half" + lane, Planes.at(planes.subList(1, planes.size()), lane), halves);
    Sig low = select("low" + lane, planes.get(0).bit(lane), half.split(Byte.SIZE));
    Sig sign = named("sign" + lane, isSigned.and(mux(isByte, low.msb(), half.msb())));
    return concat(sign, mux(isByte, sign.repeat(Byte.SIZE), half.from(Byte.SIZE)), low);
  }
}
