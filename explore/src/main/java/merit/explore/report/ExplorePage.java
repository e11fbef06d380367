package merit.explore.report;

import java.util.ArrayList;
import java.util.List;
import merit.explore.Bottleneck;
import merit.explore.Exploration;
import merit.explore.Outcome;
import merit.verif.report.Markup;
import merit.verif.report.Page;
import merit.verif.report.Page.Section;

/** The page of {@code merit explore}: the pick, the front, and then the tables. */
record ExplorePage(Outcome outcome) {
  String html(String command) {
    Exploration found = outcome.exploration();
    ExploreText text = new ExploreText(outcome);
    List<Section> sections = new ArrayList<>();
    sections.add(new Section("Cycles against logic", new FrontChart(outcome).svg()));
    text.tablesByTitle().forEach((title, table) -> sections.add(new Section(title, table.html())));
    StringBuilder meanings = new StringBuilder("<table class=\"summary\">\n");
    for (Bottleneck one : Bottleneck.values()) {
      meanings.append(row(one.label(), one.meaning()));
    }
    sections.add(
        new Section(
            "What limits a build",
            meanings
                + "</table>\n<p>A share is that of the cycles in kernels with this limit.</p>\n"));
    sections.add(
        new Section(
            "All builds",
            "<details><summary>%d that run it; %d more could not</summary>%n%s</details>%n"
                .formatted(
                    found.points().size(),
                    found.refused().size(),
                    new BuildTable(outcome, found.bySize()).html())));
    StringBuilder answers = new StringBuilder("<table class=\"summary\">\n");
    text.answers().forEach((label, answer) -> answers.append(row(label, answer)));
    return Page.of("MERIT explore", answers + "</table>\n", command, sections);
  }

  private static String row(String label, String text) {
    return "<tr><th>" + Markup.escape(label) + "<td>" + Markup.escape(text) + "\n";
  }
}
