import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { importModule } from "../cli/inferred.ts";
import { withFiles, xylem } from "../cli/support.ts";
import { typeErrors } from "../support/type_errors.ts";
import { differenceOf, moduleFor, xsdOf } from "./generated.ts";

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const XS = "http://www.w3.org/2001/XMLSchema";
const INT = { localName: "int", uri: XS, prefix: "s" };
const sources = [];
const el = (name, more = "", type = "xs:int") => `<xs:element name="${name}" type="${type}" ${more}/>`;
const rootOf = (content, more = "") =>
  `<xs:element name="r"><xs:complexType ${more}>${content}</xs:complexType></xs:element>`;
const restricted = (base, facets) =>
  `<xs:element name="r"><xs:simpleType><xs:restriction base="xs:${base}">${
    Object.entries(facets).flatMap(([name, values]) => [values].flat().map((value) => `<xs:${name} value="${value}"/>`))
      .join("")
  }</xs:restriction></xs:simpleType></xs:element>`;
const MANY = 'minOccurs="0" maxOccurs="unbounded"';

/** For each: the schema, the root's attributes and content, the data, and data that must be refused. */
const CASES = {
  "characters, not units": [restricted("token", { maxLength: 3 }), "> 😀  a ", "😀 a", ["abcd"]],
  "a class with a subtraction": [restricted("string", { pattern: "[\\w-[\\d]]+\\S$" }), ">é/$", "é/$", ["1a$", "a $"]],
  "an integer with a pattern": [restricted("int", { pattern: "\\d{3}" }), ">007", 7, [1000, -1, "7"]],
  "an integer with no safe bound": [restricted("positiveInteger", {}), ">+12", 12n, [0n, 1]],
  "a double": [restricted("double", {}), ">NaN", NaN, ["1"]],
  "an open bound": [restricted("decimal", { minExclusive: 0 }), ">0.10", "0.10", ["0.00", "-.1"]],
  "a date": [restricted("date", { maxInclusive: "2040-01-01" }), ">2032-02-29Z", "2032-02-29Z", [
    "2031-02-29",
    "2040-01-02",
  ]],
  "a duration": [restricted("duration", { maxExclusive: "P1M" }), ">P27D", "P27D", ["P30D", "P"]],
  "listed numbers": [restricted("integer", { enumeration: [1, 5] }), ">05", 5, [2]],
  "bytes": [restricted("base64Binary", { length: 2 }), ">AQ I=", Uint8Array.of(1, 2), [Uint8Array.of(1)]],
  "a list": [restricted("NMTOKENS", {}), "> a  b", ["a", "b"], [[], ["a b"]]],
  "a qualified name": [restricted("QName", {}), 'xmlns:p="urn:p">p:a', { localName: "a", uri: "urn:p", prefix: "p" }, [
    "p:a",
  ]],
  "a choice whose branches share a name": [
    rootOf(
      `<xs:choice><xs:sequence>${el("a")}${el("b", 'minOccurs="0"')}</xs:sequence>${el("b")}${
        el("c", 'maxOccurs="2"')
      }</xs:choice>`,
    ),
    "><b>2</b>",
    { a: undefined, b: 2, c: undefined },
    [{}, { a: null }, { a: 1, c: [1] }, { c: [] }, { c: [1, 2, 3] }],
  ],
  "a repeated sequence": [
    rootOf(`<xs:sequence ${MANY}>${el("a")}${el("b")}</xs:sequence>`),
    "><a>1</a><b>2</b>",
    { children: [{ kind: "a", value: 1 }, { kind: "b", value: 2 }] },
    [{ children: [{ kind: "b", value: 2 }, { kind: "a", value: 1 }] }],
  ],
  "the order of an all": [rootOf(`<xs:all>${el("a")}${el("b")}</xs:all>`), "><b>2</b><a>1</a>", { b: 2, a: 1 }, [{
    a: 1,
  }]],
  "the order of an all with a substitute, and twins of one local name": [
    el("head") + el("member", 'substitutionGroup="t:head"') + el("a") + rootOf(
      `<xs:all>${el("z", 'nillable="true"')}<xs:element ref="t:head"/>${el("a", 'form="unqualified"')}
        <xs:element ref="t:a"/></xs:all>`,
    ),
    `${XSI}><a>1</a><member>2</member><z i:nil="true"/><a xmlns="">3</a>`,
    { "t:a": 1, head: { kind: "t:member", value: 2 }, z: null, a: 3 },
    [],
  ],
  "mixed content": [
    rootOf(`<xs:sequence>${el("a")}</xs:sequence>`, 'mixed="true"'),
    ">x <a>1</a>",
    { content: [{ kind: "#text", value: "x " }, { kind: "a", value: 1 }] },
    [{ content: [] }],
  ],
  "wildcards": [
    rootOf(`<xs:sequence>${el("a")}<xs:any namespace="##other" processContents="skip" ${MANY}/></xs:sequence>
      <xs:attribute name="a" type="xs:int"/><xs:anyAttribute processContents="skip"/>`),
    'a="1" xmlns:p="urn:p" p:a="2"><a>3</a><p:b/>',
    { "@a": 1, attributes: { "{urn:p}a": "2" }, a: 3, any: ['<p:b xmlns:p="urn:p"/>'] },
    [{ a: 1, any: ['<b xmlns="urn:t"/>'] }, { a: 1, any: ["text"] }, { a: 1, attributes: { a: "x" } }],
  ],
  "nil, and a default": [
    rootOf(
      `<xs:sequence>${el("a", 'nillable="true"')}${el("b", `nillable="true" ${MANY}`, "t:B")}${
        el("c", 'default="1"')
      }</xs:sequence>`,
    ) +
    '<xs:complexType name="B"><xs:attribute name="why" type="xs:string"/></xs:complexType>',
    `${XSI}><a i:nil="true"/><b i:nil="true"/><b i:nil="true" why="x"/><b i:type="B"/><c/>`,
    { a: null, b: [null, { why: "x", nil: true }, { why: undefined, "xsi:type": "B" }], c: "" },
    [{ c: 1 }, { a: 1, c: 1, d: 1 }, { a: 1, b: [{ nil: true, whi: "x" }], c: 1 }],
  ],
  "xsi:type on simple and nil elements": [
    rootOf(`<xs:sequence>${el("a")}${el("b", MANY)}${el("c", 'nillable="true"', "t:C")}</xs:sequence>`) +
    '<xs:complexType name="C"><xs:attribute name="why" type="xs:string"/></xs:complexType>',
    `${XSI} xmlns:s="${XS}"><a i:type="s:int">1</a><b>2</b><b i:type="s:int">3</b><c i:type="C" i:nil="true"/>`,
    {
      a: 1,
      b: [2, 3],
      c: { why: undefined, "xsi:type": "C", nil: true },
      "xsi:types": { a: { ...INT, text: "1" }, b: [undefined, { ...INT, text: "3" }] },
    },
    [{ a: 1, c: { "xsi:type": "D" } }],
  ],
  "one name with two fixed values": [
    rootOf(`<xs:sequence>${el("a", 'fixed="1"')}${el("a", 'fixed="2" nillable="true"')}</xs:sequence>`),
    "><a>1</a><a>2</a>",
    { children: [{ kind: "a", value: 1 }, { kind: "a", value: 2 }] },
    [{ children: [{ kind: "a", value: 1 }] }],
  ],
  "derived types and a substitution group": [
    rootOf(`<xs:sequence>${el("a", MANY, "t:A")}<xs:element ref="t:head"/></xs:sequence>`) +
    `${el("head", 'abstract="true"')}${el("member", 'substitutionGroup="t:head"')}
      <xs:complexType name="A"><xs:attribute name="n" type="xs:int" use="required"/></xs:complexType>
      <xs:complexType name="B"><xs:complexContent><xs:extension base="t:A">
        <xs:sequence>${
      el("a", 'minOccurs="0"', "t:B")
    }</xs:sequence></xs:extension></xs:complexContent></xs:complexType>`,
    `${XSI}><a n="1"/><a n="2" i:type="B"/><member>3</member>`,
    {
      a: [{ kind: "", value: { n: 1 } }, { kind: "B", value: { n: 2, a: undefined } }],
      head: { kind: "member", value: 3 },
    },
    [{ head: { kind: "head", value: 3 } }],
  ],
};

describe("a generated module", () => {
  for (const [name, [body, rest, data, refused]] of Object.entries(CASES)) {
    it(`has ${name}`, async () => {
      const { schema, source } = await moduleFor(xsdOf(body));
      const xml = `<r xmlns="urn:t" ${rest}</r>`;
      sources.push(source);
      assertEquals(schema.parseSync(xml), data);
      assertEquals(differenceOf(xml, schema.writeSync(data)), undefined);
      assertEquals(differenceOf(xml, schema.writeSync(schema.parseSync(xml))), undefined);
      for (const bad of refused) assertEquals(assertThrows(() => schema.writeSync(bad)).name, "XmlParseError");
    });
  }

  it("lets no name, value or documentation become code", async () => {
    const payloads = ['"', "'", "`${", "*/", "/", "\\", "\n", "\u2028", "]", "$&", "// @ts-ignore\n"]
      .map((start) => `${start};globalThis.escaped=1;/*`);
    const escape = (text) => text.replace(/["&<\n]/g, (char) => `&#${char.charCodeAt(0)};`);
    const names = [
      "__proto__",
      "constructor",
      "x",
      "schema",
      "Object",
      "XmlSchema",
      "token",
      "class",
      "a-b.c",
      "é",
      "and",
    ];
    const all = escape(payloads.join(""));
    const { schema, source } = await moduleFor(xsdOf(
      `<xs:element name="r"><xs:annotation><xs:documentation>${all}</xs:documentation></xs:annotation><xs:complexType>
        <xs:sequence>${names.map((name) => el(name, "", `t:${name}`)).join("")}
          <xs:any namespace="urn:a'b&quot;" processContents="skip" minOccurs="0"/></xs:sequence>
        <xs:attribute name="fixed" fixed="${all}"/><xs:attribute name="default" default="${all}"/>
      </xs:complexType></xs:element>${
        names.map((name, i) =>
          `<xs:simpleType name="${name}"><xs:restriction base="xs:string">
            <xs:${i % 2 ? "enumeration" : "pattern"} value="${
            escape(i % 2 ? payloads[i] : payloads[i].replace(/[\\{*\]]/g, "\\$&"))
          }"/>
          </xs:restriction></xs:simpleType>`
        ).join("")
      }`,
    ));
    sources.push(source);
    const data = Object.fromEntries([...names.map((name, i) => [name, payloads[i]]), ["fixed", payloads.join("")]]);
    const read = schema.parseSync(schema.writeSync(data));
    assertEquals(Object.keys(data).map((key) => read[key]), Object.values(data));
    assert(!("escaped" in globalThis) && !/^\s*(\/?\*+|\/\/)\s*@/m.test(source));
  });

  it("type-checks under the strictest options", () => {
    assertEquals(typeErrors(sources, { exactOptionalPropertyTypes: true }), "");
  });
});

describe("xylem generate", () => {
  const three = xsdOf(
    `${rootOf('<xs:sequence><xs:element ref="t:a"/></xs:sequence>')}${el("a")}<xs:element name="b"/>`,
  );

  it("takes the elements that nothing refers to, or those that are named, and warns of raw XML", async () => {
    await withFiles([three], async (path) => {
      const { stdout, stderr } = await xylem(["generate", path]);
      assertStringIncludes(stdout, "export const schema = x.choice({ r: R, b: B });");
      assertStringIncludes(stderr, 'the element "b" has no type, so it is kept as raw XML');
      assertStringIncludes((await xylem(["generate", path, "--root", "{urn:t}a"])).stdout, "export const schema = A;");
      assertStringIncludes(
        (await xylem(["generate", path, "--root", "c"])).stderr,
        "no such global element; try r or b",
      );
    });
  });

  it("tells the same names of two namespaces apart by a word of the URI", async () => {
    const message = (id) =>
      `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:bank:${id}" targetNamespace="urn:bank:${id}">
        ${el("Document", "", "Document")}<xs:complexType name="Document"/></xs:schema>`;
    await withFiles([message("pain.001.001.03"), message("pain.008.001.02")], async (...paths) => {
      const { stdout } = await xylem(["generate", ...paths]);
      assertStringIncludes(stdout, 'const Document = x.document("Document", DocumentType,');
      assertStringIncludes(stdout, 'const Pain008Document = x.document("pain008:Document", Pain008DocumentType,');
    });
  });

  it("prints the types of a schema that has no element, for a document of one's own", async () => {
    const types = `<xs:complexType name="Point"><xs:sequence>${el("x", "", "t:Size")}</xs:sequence></xs:complexType>
      <xs:simpleType name="Size"><xs:restriction base="xs:byte"/></xs:simpleType>`;
    await withFiles([xsdOf(types), xsdOf("")], async (path, empty) => {
      const { stdout, stderr } = await xylem(["generate", path]);
      assertStringIncludes(stderr, "no global element, so the module has only its types");
      const { Point, namespaces } = await importModule(stdout);
      const call = x.document("t:move", { to: Point }, { namespaces, exact: true });
      assertEquals(call.parseSync('<p:move xmlns:p="urn:t"><to><p:x>1</p:x></to></p:move>'), { to: { x: 1 } });
      assertStringIncludes((await xylem(["generate", empty])).stderr, "it has no global element and no named type");
    });
  });

  it("prints only the validator's message for a faulty schema", async () => {
    await withFiles([xsdOf(el("a", "", "t:Lost"))], async (path) => {
      const { status, stdout, stderr } = await xylem(["generate", path]);
      assertEquals([status, stdout, stderr], [2, "", (await xylem(["check", "--xsd", path])).stderr]);
    });
  });
});
