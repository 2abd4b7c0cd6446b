import { assertEquals, assertStrictEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as xylem from "../../mod.ts";
import { cut, everyChunking, utf8 } from "../support/inputs.ts";
import { read } from "../support/reading.ts";

const { StaxXmlParserSync, XmlEventType } = xylem;
const ALL = { include: ["COMMENT", "PROCESSING_INSTRUCTION", "DOCTYPE"] };

/** The events as JSON would carry them, which must be the same at every chunk size. */
function eventsOf(xml: string, options?) {
  const [first, ...others] = [...everyChunking(xml)].map(([, chunks]) =>
    JSON.parse(
      JSON.stringify(
        [...new StaxXmlParserSync(chunks, options)],
        (key, value) => key === "attributesWithPrefix" ? undefined : value,
      ),
    )
  );
  for (const other of others) assertEquals(other, first);
  return first;
}

describe("pull events", () => {
  it("run from START_DOCUMENT to END_DOCUMENT", () => {
    assertEquals(
      eventsOf('<p:a xmlns:p="urn:p" b="1">t<![CDATA[c]]><e/></p:a>'),
      [
        { type: "START_DOCUMENT" },
        {
          type: "START_ELEMENT",
          name: "p:a",
          localName: "a",
          prefix: "p",
          uri: "urn:p",
          attributes: { "xmlns:p": "urn:p", b: "1" },
        },
        { type: "CHARACTERS", value: "t" },
        { type: "CDATA", value: "c" },
        { type: "START_ELEMENT", name: "e", localName: "e", attributes: {} },
        { type: "END_ELEMENT", name: "e", localName: "e" },
        { type: "END_ELEMENT", name: "p:a", localName: "a", prefix: "p", uri: "urn:p" },
        { type: "END_DOCUMENT" },
      ],
    );
  });

  it("stay valid after later ones are read", () => {
    const items = Array.from(
      { length: 3000 },
      (_, i) => `<p:i xmlns:p="urn:${i}" p:n="${i}">text number ${i}</p:i>`,
    );
    const events = [...new StaxXmlParserSync(cut(utf8(`<r>${items.join("")}</r>`), 1000))].slice(2, -2);
    items.forEach((_, i) => {
      const [start, text, end] = events.slice(3 * i, 3 * i + 3);
      assertEquals(
        [start.attributes["p:n"], start.attributesWithPrefix["p:n"].uri, text.value, end.uri],
        [`${i}`, `urn:${i}`, `text number ${i}`, `urn:${i}`],
      );
    });
  });

  it("share nothing that a caller may change", () => {
    const [, first, second] = new StaxXmlParserSync("<a><a/></a>");
    first.attributes.added = "1";
    assertEquals(second.attributes, {});
  });
});

describe("START_DOCUMENT", () => {
  it("has what the declaration says, with standalone as a boolean", () => {
    const startOf = (declared: string) => eventsOf(`<?xml ${declared}?><a/>`)[0];
    const type = "START_DOCUMENT";
    assertEquals(startOf('version="1.0"'), { type, version: "1.0" });
    assertEquals(startOf("version='1.1' standalone='no'"), { type, version: "1.1", standalone: false });
    assertEquals(startOf('version="1.0" encoding="Utf-8" standalone="yes"'), {
      type,
      version: "1.0",
      encoding: "Utf-8",
      standalone: true,
    });
  });
});

describe("attributes", () => {
  it("are an ordinary object, in which __proto__ is a key like any other", () => {
    const [, { attributes, attributesWithPrefix }] = new StaxXmlParserSync('<a __proto__="1" constructor="2"/>');
    for (const record of [attributes, attributesWithPrefix]) {
      assertStrictEquals(Object.getPrototypeOf(record), Object.prototype);
      assertEquals(Object.keys(record), ["__proto__", "constructor"]);
    }
    assertEquals(Object.values(attributes), ["1", "2"]);
  });

  it("have their parts also through a Proxy of the event", () => {
    for (
      const xml of [
        "<a/>",
        '<a k="1" xml:lang="en"/>',
        '<a xmlns:p="urn:p" p:k="1"/>',
        '<p:a xmlns:p="urn:p" p:k="1"/>',
      ]
    ) {
      const [[, event], [, twin]] = [new StaxXmlParserSync(xml), new StaxXmlParserSync(xml)];
      const deep = (value) =>
        typeof value === "object" ? new Proxy(value, { get: (...access) => deep(Reflect.get(...access)) }) : value;
      assertEquals(deep(event).attributesWithPrefix["p:k"]?.uri, twin.attributesWithPrefix["p:k"]?.uri);
      const proxy = new Proxy(event, {});
      assertEquals(proxy.attributesWithPrefix, twin.attributesWithPrefix);
      proxy.attributesWithPrefix = {};
      assertEquals([proxy.attributesWithPrefix, event.attributesWithPrefix], [{}, {}]);
    }
  });

  it("have their parts under the same keys in attributesWithPrefix", () => {
    const [, root] = new StaxXmlParserSync('<a xmlns="urn:d" xmlns:p="urn:p" p:b="1" c="2" xml:lang="fi"/>');
    const parts = Object.entries(root.attributesWithPrefix)
      .map(([key, { value, localName, prefix, uri }]) => [key, value, localName, prefix, uri]);
    assertEquals(parts, [
      ["xmlns", "urn:d", "xmlns", undefined, "http://www.w3.org/2000/xmlns/"],
      ["xmlns:p", "urn:p", "p", "xmlns", "http://www.w3.org/2000/xmlns/"],
      ["p:b", "1", "b", "p", "urn:p"],
      ["c", "2", "c", undefined, undefined],
      ["xml:lang", "fi", "lang", "xml", "http://www.w3.org/XML/1998/namespace"],
    ]);
    assertStrictEquals(root.attributesWithPrefix, root.attributesWithPrefix);
  });
});

describe("include", () => {
  const xml = '<?p  one ?><!DOCTYPE a PUBLIC "pub" "sys" [<!ENTITY e "v"><!--no-->]><a><!-- two --></a>';
  const typesOf = (options) =>
    eventsOf(xml, options).map(({ type }) => type).filter((type) => ALL.include.includes(type));

  it("adds only the types that it names", () => {
    assertEquals(typesOf({}), []);
    for (const type of ALL.include) {
      assertEquals(typesOf({ include: [type] }), [type]);
    }
  });

  it("gives each type its fields", () => {
    const [, instruction, doctype, , comment] = eventsOf(xml, ALL);
    assertEquals([instruction, doctype, comment], [
      { type: "PROCESSING_INSTRUCTION", target: "p", data: "one " },
      { type: "DOCTYPE", name: "a", publicId: "pub", systemId: "sys", internalSubset: '<!ENTITY e "v"><!--no-->' },
      { type: "COMMENT", value: " two " },
    ]);
    assertEquals(eventsOf("<!DOCTYPE a><a/>", ALL)[1], { type: "DOCTYPE", name: "a" });
  });

  it("loses no text around what it leaves out", () => {
    const texts = eventsOf("<a>1<!--c-->2<?p?>3</a>").filter(({ type }) => type === "CHARACTERS");
    assertEquals(texts.map(({ value }) => value).join(""), "123");
  });
});

describe("ignoreWhitespace", () => {
  const textsOf = (xml: string) => read(xml, { ignoreWhitespace: true }).filter((event) => /^[#[]/.test(event));

  it("drops runs that are only white space, and trims no other", () => {
    assertEquals(textsOf("<a>\r\n\t <b> 1 </b> <b>\u00a0</b><![CDATA[ ]]></a>"), ["# 1 ", "#\u00a0", "[ "]);
  });

  it('keeps them under xml:space="preserve", as far as that reaches', () => {
    const xml = '<a> <b xml:space="preserve">\t<c>\t\t</c><c xml:space="default"> </c>\t\t\t</b> ' +
      '<b xml:space="preserve"/> </a>';
    assertEquals(textsOf(xml), ["#\t", "#\t\t", "#\t\t\t"]);
  });

  it("heeds an xml:space that the DTD supplies", () => {
    assertEquals(textsOf('<!DOCTYPE a [<!ATTLIST b xml:space (preserve) "preserve">]><a> <b>\t</b></a>'), ["#\t"]);
  });

  it("keeps the space between two words that an unreported comment splits", () => {
    const events = eventsOf("<a>one<!----> <!---->two</a>", { ignoreWhitespace: true });
    assertEquals(events.map(({ value }) => value ?? "").join(""), "one two");
  });
});

describe("each guard", () => {
  it("is true for its own type of event alone", () => {
    const guards = {
      START_DOCUMENT: xylem.isStartDocument,
      END_DOCUMENT: xylem.isEndDocument,
      START_ELEMENT: xylem.isStartElement,
      END_ELEMENT: xylem.isEndElement,
      CHARACTERS: xylem.isCharacters,
      CDATA: xylem.isCdata,
      COMMENT: xylem.isComment,
      PROCESSING_INSTRUCTION: xylem.isProcessingInstruction,
      DOCTYPE: xylem.isDocType,
      ERROR: xylem.isError,
    };
    const broken = new StaxXmlParserSync("<");
    const [, error] = [broken.next().value, broken.next().value];
    const events = [...new StaxXmlParserSync("<!DOCTYPE a><a>t<![CDATA[c]]><!--c--><?p?></a>", ALL), error];
    for (const [type, guard] of Object.entries(guards)) {
      assertEquals(events.filter(guard).map((event) => event.type), [XmlEventType[type]]);
    }
  });
});
