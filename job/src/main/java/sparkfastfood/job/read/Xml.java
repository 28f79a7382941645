package sparkfastfood.job.read;

import java.io.IOException;
import java.io.StringReader;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Walks one part of a workbook. It ignores namespaces, in which alone Strict Open XML differs. */
final class Xml {
  private final XMLStreamReader reader;

  /** The part whose path ends so. One that is absent has no elements. */
  Xml(ZipFile zip, String path) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    // With no DTD, these limits would count only the likes of &amp;.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", "0");
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
    String end = "/" + path.toLowerCase(Locale.ROOT);
    ZipEntry part =
        zip.stream()
            .filter(entry -> ("/" + entry.getName().toLowerCase(Locale.ROOT)).endsWith(end))
            .findFirst()
            .orElse(null);
    try {
      reader =
          part == null
              ? factory.createXMLStreamReader(new StringReader("<none/>"))
              : factory.createXMLStreamReader(zip.getInputStream(part));
    } catch (XMLStreamException malformed) {
      throw new IOException(malformed.getMessage(), malformed);
    }
  }

  /** Moves to the next element of this name, or returns false at the end of the enclosing one. */
  boolean find(String element, String within) throws IOException {
    while (advance(within)) {
      if (starts(element)) {
        return true;
      }
    }
    return false;
  }

  /** An attribute, or nothing. */
  String get(String attribute) {
    return Objects.toString(reader.getAttributeValue(null, attribute), "");
  }

  /** The value of the cell or shared text that starts here, without formulas and phonetics. */
  String value() throws IOException {
    StringBuilder text = new StringBuilder();
    boolean wanted = false;
    for (String element = reader.getLocalName(); advance(element); ) {
      if (starts("rPh")) {
        find("", "rPh");
      } else if (reader.hasName()) {
        wanted = starts("v") || starts("t");
      } else if (wanted && reader.isCharacters()) {
        text.append(reader.getText());
      }
    }
    return text.toString();
  }

  private boolean starts(String element) {
    return reader.isStartElement() && reader.getLocalName().equals(element);
  }

  private boolean advance(String within) throws IOException {
    try {
      return reader.hasNext()
          && (reader.next() != XMLStreamReader.END_ELEMENT
              || !reader.getLocalName().equals(within));
    } catch (XMLStreamException malformed) {
      throw new IOException(malformed.getMessage(), malformed);
    }
  }
}
