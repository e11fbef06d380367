package merit.verif.regression;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import merit.ref.io.AtomicFiles;

/** Results as JUnit XML: a suite for each build, and a test for each kernel. */
final class JUnitReport {
  private final XMLStreamWriter xml;

  private JUnitReport(XMLStreamWriter xml) {
    this.xml = xml;
  }

  static void write(Path file, Results results) {
    AtomicFiles.write(
        file,
        out -> {
          try {
            new JUnitReport(XMLOutputFactory.newFactory().createXMLStreamWriter(out, UTF_8.name()))
                .document(results);
          } catch (XMLStreamException e) {
            throw new IOException(e.getMessage(), e);
          }
        });
  }

  private void document(Results results) throws XMLStreamException {
    xml.writeStartDocument(UTF_8.name(), "1.0");
    openSuite("testsuites", "merit regress --seed " + results.origin().seed(), results.cases());
    Map<Integer, List<Results.Case>> byBuild =
        results.cases().stream()
            .collect(Collectors.groupingBy(Results.Case::build, TreeMap::new, Collectors.toList()));
    for (var build : byBuild.entrySet()) {
      openSuite("testsuite", results.origin().builds().get(build.getKey()), build.getValue());
      for (Results.Case one : build.getValue()) {
        testCase(one);
      }
      xml.writeCharacters("\n");
      xml.writeEndElement();
    }
    xml.writeEndDocument();
    xml.writeCharacters("\n");
    xml.flush();
  }

  private void openSuite(String element, String name, List<Results.Case> cases)
      throws XMLStreamException {
    open(element, name, cases.stream().mapToLong(Results.Case::milliseconds).sum());
    xml.writeAttribute("tests", "" + cases.size());
    xml.writeAttribute("failures", "" + cases.stream().filter(Results.Case::failed).count());
    xml.writeAttribute("errors", "0");
  }

  private void testCase(Results.Case one) throws XMLStreamException {
    open("testcase", "kernel " + one.number(), one.milliseconds());
    xml.writeAttribute("classname", "merit.regress.build" + one.build());
    if (one.failed()) {
      xml.writeStartElement("failure");
      xml.writeAttribute("type", legal(one.failure()));
      xml.writeAttribute("message", legal(one.message()));
      xml.writeCharacters(legal(one.describe()));
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private void open(String element, String name, long milliseconds) throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement(element);
    xml.writeAttribute("name", legal(name));
    xml.writeAttribute("time", String.format(Locale.ROOT, "%.3f", milliseconds / 1000.0));
  }

  /** XML has no way to write these characters. */
  private static String legal(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}&&[^\t\n]]", "?");
  }
}
