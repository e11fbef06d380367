package merit.explore.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import merit.explore.Bottleneck;
import merit.explore.DesignPoint;
import merit.explore.Exploration;
import merit.explore.Outcome;
import merit.ref.contract.BuildOption;
import merit.ref.contract.ConfigFile;
import merit.ref.io.AtomicFiles;
import merit.synth.area.Quantity;
import merit.verif.report.Csv;

/** Writes an outcome's files, all or none. */
public final class ExploreFiles {
  public static final String CONFIG = "config.json";
  public static final String PAGE = "index.html";
  private static final int FORMAT_VERSION = 1;

  private final Outcome outcome;
  private final Exploration found;
  private final List<DesignPoint> front;

  public ExploreFiles(Outcome outcome) {
    this.outcome = outcome;
    found = outcome.exploration();
    front = found.front();
  }

  public void write(Path directory, String command, String memory) {
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("formatVersion", FORMAT_VERSION);
    all.put("files", outcome.names());
    all.put("memory", memory);
    all.put("target", found.limits().technology().toString());
    all.put("limits", amounts(found.limits().most()));
    all.put("pick", pick());
    all.put("presets", found.presets().values().stream().map(this::row).toList());
    all.put("points", found.bySize().stream().map(this::row).toList());
    JsonNode json = new ObjectMapper().valueToTree(all);
    AtomicFiles.writeAll(
        Map.of(
            directory.resolve(CONFIG),
            AtomicFiles.text(ConfigFile.toJson(outcome.pick().build())),
            directory.resolve("results.json"),
            AtomicFiles.text(json.toPrettyString() + "\n"),
            directory.resolve("results.csv"),
            AtomicFiles.text(Csv.of(json.path("points"))),
            directory.resolve(PAGE),
            AtomicFiles.text(new ExplorePage(outcome).html(command))),
        List.of());
  }

  private Map<String, Object> pick() {
    Map<String, Object> pick = row(outcome.pick());
    pick.put("predictedByFile", outcome.pick().prediction().cycles());
    if (!outcome.measuredCycles().isEmpty()) {
      pick.put("cycles", outcome.measuredTotal());
      pick.put("cyclesByFile", outcome.measuredCycles());
    }
    outcome.synthesized().ifPresent(area -> pick.put("synthesized", amounts(area.amounts())));
    return pick;
  }

  private Map<String, Object> row(DesignPoint point) {
    Map<String, Object> row = new LinkedHashMap<>();
    for (BuildOption option : BuildOption.all()) {
      int value = option.of(point.build());
      row.put(option.key(), option.isWord() ? option.text(value) : value);
    }
    row.put("macs", point.build().macs());
    row.putAll(amounts(point.area().amounts()));
    row.put("fits", found.fits(point));
    row.put("preset", found.presetOf(point).map(Object::toString).orElse(""));
    if (!point.prediction().runs()) {
      row.put("refusal", point.prediction().refusal());
      return row;
    }
    row.put("predictedCycles", point.cycles());
    row.put("limitedBy", point.prediction().bottleneck().label());
    for (Bottleneck one : Bottleneck.values()) {
      double share = Math.round(1000 * point.prediction().share(one)) / 1000.0;
      row.put(one.name().toLowerCase(Locale.ROOT) + "Share", share);
    }
    row.put("onFront", front.contains(point));
    row.put("isPick", point.equals(outcome.pick()));
    return row;
  }

  private static Map<String, Long> amounts(Map<Quantity, Long> amounts) {
    Map<String, Long> byKey = new LinkedHashMap<>();
    amounts.keySet().stream().sorted().forEach(one -> byKey.put(one.key(), amounts.get(one)));
    return byKey;
  }
}
