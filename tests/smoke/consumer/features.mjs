// One use of each part of the library. The same function runs on every runtime, browsers included.

export const CATALOG = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE catalog [<!ENTITY house "Grün &#38;#38; Söhne">]>
<catalog xmlns:m="urn:money">
  <seed id="s1"><name>Fennel</name><m:price>2.5</m:price><grower>&house;</grower></seed>
  <seed id="s2"><name><![CDATA[紫蘇 <red>]]> 🌱</name><m:price>4</m:price></seed>
</catalog>`;

/** A zip file whose entry a.xml is `<a>é</a>`. */
const ZIP = "UEsDBBQAAAAIAAAAIQA2yTEUCwAAAAkAAAAFAAAAYS54bWyzSbQ7vNJGP9EOAFBLAQIUAxQAAAAIAAAA" +
  "IQA2yTEUCwAAAAkAAAAFAAAAAAAAAAAAAACAAQAAAABhLnhtbFBLBQYAAAAAAQABADMAAAAuAAAAAAA=";

const NAMES = ["Fennel", "紫蘇 <red> 🌱"];

function expect(actual, expected) {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`Expected ${wanted}, got ${got}`);
}

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Expected an error");
}

const CLAIMS = {
  async "the scanner reads a fetch body"({ xml, fetchCatalog }) {
    const names = [];
    const events = xml.emptyXmlEvents();
    xml.addElement(events, "catalog/seed/name").text = (text) => names.push(text);
    await xml.xmlScannerAsync((await fetchCatalog()).body, events);
    expect(names, NAMES);
  },

  async "the pull parser reads a Response"({ xml, fetchCatalog }) {
    const seen = [];
    for await (const event of new xml.StaxXmlParser(await fetchCatalog())) {
      if (xml.isStartElement(event) && event.localName === "price") seen.push(event.uri);
      if (xml.isEndDocument(event)) seen.push("end");
    }
    expect(seen, ["urn:money", "urn:money", "end"]);
  },

  "a long document reads the same with and without WebAssembly"({ xml }) {
    const names = Array.from({ length: 20_000 }, (_, index) => `${NAMES[index % 2].slice(0, 2)}${index}`);
    const bytes = new TextEncoder().encode(`<list>${names.map((name) => `<seed name="${name}"/>`).join("")}</list>`);
    for (const simd of [true, false]) {
      const read = [];
      const events = xml.emptyXmlEvents();
      xml.addAttributeEvent(events, "list/seed", "name", (name) => read.push(name));
      xml.xmlScanner(bytes, events, { simd });
      expect([simd, read.join() === names.join()], [simd, true]);
    }
  },

  "legacy encodings are decoded"({ xml }) {
    const document = (encoding, ...text) => {
      const ascii = (markup) => new TextEncoder().encode(markup);
      return Uint8Array.of(...ascii(`<?xml version="1.0" encoding="${encoding}"?><a>`), ...text, ...ascii("</a>"));
    };
    expect(xml.parseXml(document("windows-1252", 0x80, 0xe9)).root.text, "€é");
    expect(xml.parseXml(document("Shift_JIS", 0x8e, 0xed)).root.text, "種");
  },

  "bytes over shared or resizable memory are read"({ xml }) {
    const bytes = new TextEncoder().encode("<a>é</a>".padEnd(65536));
    // A page that is not cross-origin isolated has no global `SharedArrayBuffer`, but can get one from WebAssembly.
    const shared = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer;
    for (const buffer of [shared, new ArrayBuffer(65536, { maxByteLength: 1 << 20 })]) {
      const view = new Uint8Array(buffer);
      view.set(bytes.subarray(0, view.length));
      for (const input of [buffer, view, [view]]) expect(xml.parseXml(input).root.text, "é");
    }
  },

  "classes keep their names, and exist once"({ fetchCatalog: _, ...modules }) {
    const seen = new Map();
    for (const [name, value] of Object.values(modules).flatMap((module) => Object.entries(module))) {
      if (typeof value !== "function") continue;
      expect([name, value.name.includes("$"), (seen.get(name) ?? value) === value], [name, false, true]);
      seen.set(name, value);
    }
  },

  "a broken document gives an XmlSyntaxError with its place"({ xml }) {
    for (const broken of ["<a>\n</b>", "<!DOCTYPE a [\n<!ENTITY>]><a/>"]) {
      for (const read of [() => xml.xmlScanner(broken, xml.emptyXmlEvents()), () => xml.parseXml(broken)]) {
        const error = thrownBy(read);
        expect([error instanceof xml.XmlSyntaxError, error.line], [true, 2]);
      }
    }
  },

  async "the writer fills a WritableStream"({ xml, writer }) {
    const { readable, writable } = new TransformStream();
    const text = new Response(readable).text();
    const output = new writer.Writer(writable);
    await output.writeElement("name", { note: '"' }, NAMES[1]);
    await output.close();
    expect(await text, '<name note="&quot;">紫蘇 &lt;red&gt; 🌱</name>');
    expect(xml.Writer === writer.Writer, true);
  },

  async "XPath queries a tree"({ xml, fetchCatalog }) {
    const document = await xml.parseXmlAsync(await fetchCatalog());
    expect(xml.xpath(document, "sum(//m:price)"), 6.5);
    expect(xml.xpath(document, "//seed[@id = 's1']/grower").map((node) => node.text), ["Grün & Söhne"]);
  },

  async "the converter streams records, and reads back what it wrote"({ converter: { x }, fetchCatalog }) {
    const seeds = x.array(x.object({ id: x.string("./@id"), name: x.string("./name") }), "/catalog/seed");
    const records = [];
    for await (const seed of seeds.stream((await fetchCatalog()).body)) records.push(seed);
    expect(records, [{ id: "s1", name: NAMES[0] }, { id: "s2", name: NAMES[1] }]);
    expect(seeds.parseSync(seeds.writeSync(records)), records);
  },

  async "objects are read with no schema, streamed and written"({ objects, fetchCatalog }) {
    const names = [];
    for await (const seed of objects.streamObjects(await fetchCatalog(), "/catalog/seed")) names.push(seed.name);
    expect(names, NAMES);
    expect(objects.fromObject(objects.toObject('<a b="é"><c>1</c></a>')).endsWith('<a b="é"><c>1</c></a>'), true);
  },

  async "gzip of two members, and a zip entry, are read"({ xml, archive }) {
    const gzip = (text) =>
      new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
    const members = new Blob([await gzip("<a>"), await gzip("é</a>")]);
    const zip = await archive.openZip(new Blob([Uint8Array.from(atob(ZIP), (byte) => byte.charCodeAt(0))]));
    for (const source of [archive.gunzip(members), zip.entry("a.xml")]) {
      expect((await xml.parseXmlAsync(source)).root.text, "é");
    }
  },

  "an edit changes one value and nothing else"({ edit }) {
    const bytes = edit.editXml(new TextEncoder().encode(CATALOG)).set("//seed[1]/name", "Dill").toBytes();
    expect(new TextDecoder().decode(bytes), CATALOG.replace("Fennel", "Dill"));
  },

  "a DOM is changed, queried and written"({ dom }) {
    const document = new dom.DOMParser().parseFromString("<a><b>1</b></a>", "text/xml");
    document.querySelector("b").after(document.getElementsByTagName("b")[0].cloneNode(true));
    expect([document.evaluate("sum(//b)", document).numberValue, `${document}`], [2, "<a><b>1</b><b>1</b></a>"]);
  },

  "Schematron finds a broken rule"({ schematron }) {
    const rules = schematron.loadSchematronSync("a.sch", () =>
      `<schema xmlns="http://purl.oclc.org/dsdl/schematron">
      <pattern><rule context="a"><assert test="b">No b</assert></rule></pattern></schema>`);
    expect(rules.validateSync("<a/>").issues[0].message, "No b");
  },
  "XPath 2.0 adds decimals exactly"({ xml, xpath2 }) {
    expect(xpath2.xpath2.string(xml.parseXml("<a><b>1.1</b><b>2.2</b></a>"), "sum(//b/xs:decimal(.))"), "3.3");
  },

  "a document is checked against an XML Schema"({ xsd }) {
    const source = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>';
    const schema = xsd.loadXsdSync("n.xsd", () => source);
    expect(["<n>4</n>", "<n>four</n>"].map((xml) => schema.validateSync(xml).valid), [true, false]);
  },
};

/** Resolves to `[claim, failure or null]` for each claim. */
export async function tryFeatures(modules, url) {
  const results = [];
  for (const [claim, test] of Object.entries(CLAIMS)) {
    try {
      await test({ ...modules, fetchCatalog: () => fetch(url) });
      results.push([claim, null]);
    } catch (error) {
      results.push([claim, String(error.stack ?? error)]);
    }
  }
  return results;
}
