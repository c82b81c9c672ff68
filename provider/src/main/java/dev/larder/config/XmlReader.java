package dev.larder.config;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.helpers.LocatorImpl;

/**
 * Turns XML into elements that know their lines. It loads no DTD, entity or schema, and expands no
 * entity but XML's own five, so the result is never larger than the text.
 */
final class XmlReader extends DefaultHandler2 {
  private static final Pattern DECLARATION = Pattern.compile("(?i)\\s*<\\?xml\\s[^>]*>");
  private static final Pattern ATTRIBUTE =
      Pattern.compile("\\s++[^\\s=]++\\s*+=\\s*+(?:\"[^\"]*+\"|'[^']*+')");

  private record Open(
      String name,
      String where,
      List<XmlValue> attributes,
      List<XmlElement> children,
      StringBuilder text) {}

  private final String text;
  private final String fileName;
  private final int[] lineStarts;
  private final Deque<Open> open = new ArrayDeque<>();
  private final List<XmlElement> roots = new ArrayList<>();
  private Locator locator = new LocatorImpl();

  private XmlReader(String text, String fileName) {
    this.text = text;
    this.fileName = fileName;
    lineStarts =
        IntStream.rangeClosed(0, text.length())
            .filter(i -> i == 0 || text.charAt(i - 1) == '\n')
            .toArray();
  }

  static boolean isXml(String text) {
    return text.stripLeading().startsWith("<");
  }

  /** Tells a file's kind without parsing it, so that a broken one of another kind does no harm. */
  static boolean mayHaveRoot(String text, String name) {
    int position = text.indexOf('<');
    while (text.startsWith("<?", position) || text.startsWith("<!", position)) {
      int end = text.startsWith("<!--", position) ? text.indexOf("-->", position) : position + 1;
      position = end < 0 ? -1 : text.indexOf('<', end);
    }
    return position >= 0
        && Pattern.compile("(?i)<(?:\\w+:)?" + name + "[\\s/>]")
            .matcher(text)
            .region(position, text.length())
            .lookingAt();
  }

  static XmlElement read(String text, String fileName) {
    // The text is already decoded, and people leave blank lines above the declaration.
    Matcher declaration = DECLARATION.matcher(text);
    String body =
        declaration.lookingAt()
            ? declaration.group().replaceAll("[^\n]", " ") + text.substring(declaration.end())
            : text;
    var reader = new XmlReader(body, fileName);
    try {
      reader.newParser().parse(new InputSource(new StringReader(body)), reader);
    } catch (SAXParseException e) {
      throw new SettingsException(
          fileName + ":" + Math.max(1, e.getLineNumber()), "is not valid XML: " + e.getMessage());
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw new SettingsException(fileName, "cannot be read as XML: " + e.getMessage());
    }
    return reader.roots.get(0);
  }

  /** The JDK's own parser, since one from the class path may ignore these limits. */
  private SAXParser newParser() throws ParserConfigurationException, SAXException {
    SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
    factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
    factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
    SAXParser parser = factory.newSAXParser();
    parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    parser.setProperty("http://xml.org/sax/properties/declaration-handler", this);
    return parser;
  }

  @Override
  public void setDocumentLocator(Locator locator) {
    this.locator = locator;
  }

  @Override
  public void startElement(String uri, String localName, String name, Attributes attributes) {
    // The parser tells where a tag ends, but a reader looks for where it and its attributes start.
    int line = Math.min(locator.getLineNumber(), lineStarts.length);
    int end = lineStarts[line - 1] + locator.getColumnNumber() - 2;
    int start = Math.max(0, text.lastIndexOf("<" + name, end));
    if (open.size() >= HoconText.MAX_DEPTH) {
      throw HoconText.tooDeep(where(start));
    }
    List<XmlValue> values = new ArrayList<>();
    Matcher written = ATTRIBUTE.matcher(text);
    int position = start + 1 + name.length();
    for (int i = 0; i < attributes.getLength(); i++) {
      if (written.region(position, text.length()).lookingAt()) {
        position = written.end();
      }
      String attribute = attributes.getQName(i);
      if (!attribute.contains(":") && !attribute.equalsIgnoreCase("xmlns")) {
        values.add(new XmlValue(attribute, attributes.getValue(i), where(position)));
      }
    }
    String bare = name.substring(name.indexOf(':') + 1);
    open.push(new Open(bare, where(start), values, new ArrayList<>(), new StringBuilder()));
  }

  @Override
  public void characters(char[] characters, int start, int length) {
    open.element().text.append(characters, start, length);
  }

  @Override
  public void endElement(String uri, String localName, String name) {
    Open done = open.pop();
    (open.isEmpty() ? roots : open.element().children)
        .add(
            new XmlElement(
                done.name, done.where, done.attributes, done.children, done.text.toString()));
  }

  @Override
  public void internalEntityDecl(String name, String value) {
    skippedEntity(name);
  }

  @Override
  public void externalEntityDecl(String name, @Nullable String publicId, String systemId) {
    skippedEntity(name);
  }

  @Override
  public void attributeDecl(
      String element, String name, String type, @Nullable String mode, @Nullable String value) {
    if (value != null) {
      throw refusal("a DTD's default for '" + name + "' is never read; write the attribute out");
    }
  }

  @Override
  public void skippedEntity(String name) {
    throw refusal("the entity '" + name + "' is never loaded or expanded; write its text out");
  }

  private SettingsException refusal(String why) {
    return new SettingsException(fileName + ":" + locator.getLineNumber(), why);
  }

  private String where(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return fileName + ":" + (found >= 0 ? found + 1 : -found - 1);
  }
}
