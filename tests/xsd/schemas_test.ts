import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { loadXsd, loadXsdSync, XsdError } from "../../src/xsd/mod.ts";
import { assertCodes, assertRefused, derived, load, loadFiles, restricted, root, schema } from "./support.ts";

const sequence = (content: string) => `<sequence>${content}</sequence>`;
const base = (content: string, attributes = "") => `<complexType name="B" ${attributes}>${content}</complexType>`;
const restricting = (from: string, to: string) => base(from) + derived("T", "restriction", "B", to);
const [A, B] = ['<element name="a"/>', '<element name="b"/>'];
const KEY = '<key name="k"><selector xpath="a"/><field xpath="."/></key>';

describe("a faulty schema", () => {
  for (
    const [body, reason] of [
      ["<elemnt/>", /Expected .*xs:element.* but found xs:elemnt/],
      ["<element/>", /needs the attribute "name"/],
      ['<element name="a" minOccurs="0"/>', /cannot have the attribute "minOccurs" here/],
      ['<element name="a b"/>', /Expected a name .* found "a b"/],
      ['<element name="a">text</element>', /cannot hold text/],
      ['<element name="a" id="x"/><element name="b" id="x"/>', /id "x" is used twice/],
      [root(`<attribute name="a"/>${sequence("")}`), /but found xs:sequence/],
      ['<simpleType name="T"/>', /xs:restriction, xs:list or xs:union, but xs:simpleType ends/],
      [A + A, /element "a" is already defined, on line 1/],
      ['<element name="a" type="string"/>', /"string" is not defined .* check its prefix/],
      ['<element name="a" type="p:T"/>', /prefix of "p:T"/],
      ['<element name="a" type="xs:int"><complexType/></element>', /both "type" and/],
      ['<element name="a" type="xs:int" default="x"/>', /whole number as the default/],
      ['<element name="a" type="xs:ID" fixed="x"/>', /xs:ID cannot have a fixed/],
      [
        '<element name="a" type="xs:int"/><element name="b" type="xs:date" substitutionGroup="a"/>',
        /cannot stand for "a"/,
      ],
      ['<element name="a" substitutionGroup="a"/>', /in terms of itself/],
      [restricted("S", "T") + restricted("T", "S"), /in terms of itself/],
      [`<group name="G">${sequence('<group ref="G"/>')}</group>`, /in terms of itself/],
      [root(sequence('<element ref="r" type="xs:int"/>')), /with "ref" cannot have the attribute "type"/],
      [root(sequence('<element name="a" minOccurs="2"/>')), /minOccurs is 2/],
      [root(sequence(`${A}<element name="a" type="xs:int"/>`)), /same named type/],
      [root(sequence(`<element name="a" minOccurs="0"/>${A}`)), /ambiguous: the element "a"/],
      [root(sequence(`<any minOccurs="0"/>${A}`)), /ambiguous.*XSD 1.1/],
      [base(`<all>${A}</all>`) + derived("T", "extension", "B", sequence(B)), /xs:all must be the whole content/],
      [root('<attribute name="a"/><attribute name="a"/>'), /declared twice/],
      [root('<attribute name="a" type="xs:ID"/><attribute name="b" type="xs:ID"/>'), /Only one attribute/],
      [root('<attribute name="a" use="required" default=""/>'), /must be optional/],
      ['<attribute name="a" type="xs:NOTATION"/>', /NOTATION cannot be used/],
      [restricted("T", "xs:int", '<length value="1"/>'), /does not apply/],
      [
        restricted("T", "xs:byte", '<maxInclusive value="128"/>'),
        /at most the base type's xs:maxInclusive, which is 127/,
      ],
      [restricted("T", "xs:string", '<minLength value="2"/><maxLength value="1"/>'), /at most xs:maxLength/],
      [restricted("T", "xs:int", '<fractionDigits value="1"/>'), /base type's fixed/],
      [restricted("T", "xs:token", '<whiteSpace value="preserve"/>'), /xs:whiteSpace is preserve/],
      [restricted("T", "xs:int", '<enumeration value="x"/>'), /whole number in xs:enumeration/],
      ['<simpleType name="T"><list itemType="xs:NMTOKENS"/></simpleType>', /items of a list/],
      [base("", 'final="#all"') + derived("T", "extension", "B"), /"final"/],
      [base(sequence(A), 'mixed="true"') + derived("T", "extension", "B", sequence(B)), /must be mixed/],
      [restricting(sequence(A + B), sequence(A)), /"a" stands|"b" of the base cannot be left out/],
      [restricting(sequence(A + B), sequence(B + A)), /"b" stands where the base needs the element "a"/],
      [restricting(sequence(A), sequence('<element name="a" maxOccurs="2"/>')), /1 to 2 times, but in the base once/],
      [restricting(sequence('<element name="a" type="xs:int"/>'), sequence(A)), /must be a restriction/],
      [restricting(sequence("<any/>"), sequence('<any processContents="lax"/>')), /weaker than "strict"/],
      [restricting(sequence("<any/>"), sequence(A + B)), /2 times, but in the base once/],
      [restricting("", '<attribute name="a"/>'), /"a" is not in the base/],
      [restricting('<attribute name="a" use="required"/>', '<attribute name="a"/>'), /must stay required/],
      [restricting('<anyAttribute namespace="u"/>', "<anyAttribute/>"), /allows more than the base/],
      [`<element name="r">${KEY.replace('"a"', '"a[1]"')}</element>`, /plain path/],
      [`<element name="r">${KEY}${KEY}</element>`, /key "k" is already defined/],
      [
        `<element name="r">${
          KEY.replace('key name="k"', 'keyref name="k" refer="k"').replace("/key", "/keyref")
        }</element>`,
        /must refer to an xs:key/,
      ],
      [root('<assert test="1"/>'), /xs:assert .* XSD 1.1/],
      ['<element name="a" type="xs:dateTimeStamp"/>', /XSD 1.1/],
      [root('<all><element name="a" maxOccurs="2"/></all>'), /XSD 1.1/],
      [root("<all><any/></all>"), /XSD 1.1/],
      [root('<anyAttribute notNamespace="u"/>'), /XSD 1.1/],
    ] as const
  ) it(`is refused with ${reason}`, () => void assertRefused(() => load(body), reason));

  it("is located, also for a syntax error", () => {
    for (const faulty of ['\n\n  <element name="a" type="Nope"/>', "\n\n  </element>"]) {
      const files = { "a/main.xsd": schema('<include schemaLocation="part.xsd"/>'), "a/part.xsd": schema(faulty) };
      const { name, location, line, column, message } = assertRefused(() => loadFiles(files), /./);
      assertEquals([name, location, line, column], ["XsdError", "a/part.xsd", 3, 3]);
      assert(message.endsWith("(a/part.xsd, line 3, column 3)"));
    }
  });
});

describe("a sound schema", () => {
  for (
    const [what, body] of Object.entries({
      "picks from a choice": restricting(`<choice>${A}${B}</choice>`, sequence(B)),
      "puts xs:all in an order": restricting(`<all>${A}${B}</all>`, sequence(B + A)),
      "fills a wildcard": restricting(sequence('<any maxOccurs="2"/>'), sequence(A + B)),
      "spells out a repeated choice": restricting(`<choice maxOccurs="2">${A}${B}</choice>`, sequence(B + A)),
      "narrows to a substitute": `${A}<element name="b" substitutionGroup="a"/>` +
        restricting(sequence('<element ref="a"/>'), sequence('<element ref="b"/>')),
      "hides what is for XSD 1.1": root(
        '<assert xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning" vc:minVersion="1.1"/>',
      ),
      "refers to xsi:nil": '<import namespace="http://www.w3.org/2001/XMLSchema-instance"/>' +
        root('<attribute xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ref="xsi:nil"/>'),
    })
  ) it(what, () => assertCodes(load(`${body}<element name="ok"/>`), { "<ok/>": "" }));
});

describe("the documents of a schema", () => {
  function locationsRead(start: string, ...references: string[]): string[] {
    const read: string[] = [];
    const includes = references.map((reference) => `<include schemaLocation="${reference}"/>`).join("");
    loadXsdSync(start, (location) => read.push(location) === 1 ? schema(includes) : undefined);
    return read;
  }

  it("are read once each, at locations that are resolved against the one that names them", () => {
    assertEquals(locationsRead("./a/b.xsd", "c.xsd", "./c.xsd", "b.xsd", "../../d%20e.xsd", "/f.xsd", "urn:g"), [
      "./a/b.xsd",
      "a/c.xsd",
      "../d e.xsd",
      "/f.xsd",
      "urn:g",
    ]);
    assertEquals(locationsRead("https://example.com/a/b.xsd", "../c.xsd")[1], "https://example.com/c.xsd");
    assertEquals(locationsRead("C:\\a\\b.xsd", "..\\c.xsd")[1], "C:/c.xsd");
  });

  it("may include and import each other, and one with no namespace takes that of each includer", () => {
    const common = '<include schemaLocation="common.xsd"/>';
    const xsd = loadFiles({
      "a.xsd": schema(`${common}<import namespace="b" schemaLocation="b.xsd"/>`, 'targetNamespace="a"'),
      "b.xsd": schema(`${common}<import namespace="a" schemaLocation="a.xsd"/>`, 'targetNamespace="b"'),
      "common.xsd": schema(`${common}<element name="v" type="T"/>${restricted("T", "xs:int")}`),
    });
    assertCodes(xsd, {
      '<v xmlns="a">1</v>': "",
      '<v xmlns="b">x</v>': "invalid_value",
      "<v>1</v>": "undeclared_element",
    });
  });

  it("may be missing until something from there is needed", () => {
    const importing = (body: string) => load(`<import namespace="u" schemaLocation="gone.xsd"/>${body}`, 'xmlns:u="u"');
    assertCodes(importing(A), { "<a/>": "" });
    assertRefused(() => importing('<element name="a" type="u:T"/>'), /"gone.xsd", which could not be read/);
    assertRefused(() => loadXsdSync("gone.xsd", () => undefined), /could not be read/);
  });

  it("may be two copies of one import", () => {
    const copy = schema(A, 'targetNamespace="u"');
    const imports = '<import namespace="u" schemaLocation="1.xsd"/><import namespace="u" schemaLocation="2.xsd"/>';
    assertCodes(loadFiles({ "main.xsd": schema(imports), "1.xsd": copy, "2.xsd": copy }), { '<a xmlns="u"/>': "" });
  });

  it("must be for the namespace that is asked of them", () => {
    const other = schema("", 'targetNamespace="u"');
    for (const how of ["include", 'import namespace="v"']) {
      assertRefused(
        () => loadFiles({ "a.xsd": schema(`<${how} schemaLocation="b.xsd"/>`), "b.xsd": other }),
        /is for the namespace "u"/,
      );
    }
  });

  it("may redefine a type or a group, for the redefined document too", () => {
    const redefining = (body: string) =>
      loadFiles({
        "new.xsd": schema(`<redefine schemaLocation="old.xsd">${body}</redefine>`),
        "old.xsd": schema(`${root('<group ref="G"/>')}${restricted("T", "xs:int")}
          <group name="G">${sequence('<element name="a" type="T"/>')}</group>`),
      });
    const xsd = redefining(
      `${restricted("T", "T", '<maxInclusive value="5"/>')}<group name="G">${sequence(`<group ref="G"/>${B}`)}</group>`,
    );
    assertCodes(xsd, { "<r><a>5</a><b/></r>": "", "<r><a>6</a></r>": "invalid_value missing_element" });
    assertRefused(() => redefining(restricted("T", "xs:int")), /under the same name/);
    assertRefused(() => redefining(restricted("U", "U")), /not in the schema to redefine/);
    assertRefused(() => redefining(`<group name="G">${sequence(B)}</group>`), /hold its original or restrict it/);
  });

  it("are awaited by loadXsd, which passes on the error of a read", async () => {
    const files: Record<string, string> = { "a.xsd": schema('<include schemaLocation="b.xsd"/>'), "b.xsd": schema(B) };
    assertCodes(await loadXsd(["a.xsd"], (location) => Promise.resolve(new Response(files[location]))), { "<b/>": "" });
    await assertRejects(() => loadXsd("a.xsd", () => Promise.reject(new RangeError("offline"))), RangeError, "offline");
    await assertRejects(() => loadXsd("a.xsd", () => new Blob(["<a"])), XsdError);
    assertThrows(() => loadXsdSync("a.xsd", () => Promise.resolve("") as never), TypeError, "use loadXsd");
    assertThrows(() => loadXsdSync([], () => ""), TypeError, "location");
  });
});

describe("a schema that is made to be hard", () => {
  const chain = (length: number, link: (name: string, next: string) => string) =>
    Array.from({ length }, (_, i) => link(`T${i}`, `T${i + 1}`)).join("");

  it("may chain 10,000 types", () => {
    const xsd = load(`<element name="r" type="T0"/>${chain(10_000, restricted)}${restricted("T10000", "xs:int")}`);
    assertCodes(xsd, { "<r>1</r>": "", "<r>x</r>": "invalid_value" });
  });

  it("is refused if its groups or unions multiply", () => {
    const groups = chain(
      40,
      (name, next) => `<group name="${name}">${sequence(`<group ref="${next}"/>`.repeat(2))}</group>`,
    );
    assertRefused(() => load(`${groups}<group name="T40">${sequence(A)}</group>`), /too large/);
    const unions = chain(
      40,
      (name, next) => `<simpleType name="${name}"><union memberTypes="${next} ${next}"/></simpleType>`,
    );
    assertRefused(() => load(unions + restricted("T40", "xs:int")), /at most 1000 member types/);
  });

  it("is refused if its includes never end", () => {
    assertRefused(() => loadXsdSync("a.xsd", () => schema('<include schemaLocation="further-down/a.xsd"/>')), /no end/);
  });
});
