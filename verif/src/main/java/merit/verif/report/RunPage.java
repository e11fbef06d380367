package merit.verif.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import merit.ref.contract.BuildConfig;
import merit.verif.cosim.CoSimulation;
import merit.verif.report.Page.Section;
import merit.verif.sim.MemoryModel;
import org.jspecify.annotations.Nullable;

/** The page of {@code merit run}: answers first, then pictures and charts, and raw figures last. */
public record RunPage(BuildConfig build, MemoryModel memory) {
  /** What only one kernel's run on the RTL can show. */
  public List<Section> sectionsOf(CoSimulation.Result run) {
    List<Section> sections = new ArrayList<>();
    long read = run.measurement().readBytes();
    long written = run.measurement().writeBytes();
    double bytesPerCycle = (read + written) / transferCycles(read, written);
    sections.add(new Section("Roofline", RunCharts.roofline(run, bytesPerCycle)));
    if (!run.measurement().split().isEmpty()) {
      sections.add(new Section("Timeline", RunCharts.timeline(run.measurement())));
    }
    sections.add(Section.text("Tiling", run.compiled().explain()));
    return sections;
  }

  /** {@code entries} are those of the JSON report, for a kernel or a network on any engine. */
  public String html(
      String command,
      Map<String, ? extends @Nullable Object> entries,
      List<Picture> pictures,
      List<Section> details) {
    JsonNode report = new ObjectMapper().valueToTree(entries);
    double transfers =
        transferCycles(
            report.path("dramReadBytes").asLong(), report.path("dramWriteBytes").asLong());
    Summary summary = new Summary(report, transfers / Math.max(1, report.path("cycles").asLong()));
    List<Section> sections = new ArrayList<>();
    String images = pictures.stream().map(Picture::html).collect(Collectors.joining());
    if (!images.isEmpty()) {
      sections.add(new Section("Images", images));
    }
    if (Limit.isCounted(report)) {
      sections.add(new Section("Where the cycles went", RunCharts.split(report)));
    }
    if (!report.path("layers").isEmpty()) {
      sections.add(new Section("Layers", LayerChart.of(report)));
    }
    sections.addAll(details);
    sections.add(Section.figures("All figures", report));
    return Page.of("MERIT run", summary.html(), command, sections);
  }

  /** The least time for this traffic. The bus carries both directions at once; DRAM does not. */
  private double transferCycles(long read, long written) {
    double bus = (double) Math.max(read, written) * Byte.SIZE / build.axiBits();
    return memory instanceof MemoryModel.Ddr3 ddr3
        ? Math.max(bus, (double) (read + written) / ddr3.peakBytesPerCycle())
        : bus;
  }
}
