import { assert, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as converter from "../../converter.ts";
import * as main from "../../mod.ts";
import * as archive from "../../src/archive/mod.ts";
import * as edit from "../../src/edit/mod.ts";
import * as objects from "../../src/objects/mod.ts";
import * as schematron from "../../src/schematron/mod.ts";
import * as version2 from "../../src/xpath2/mod.ts";
import * as xsd from "../../src/xsd/mod.ts";
import * as writer from "../../writer.ts";

const { x } = converter;
const DEEP = "<a>".repeat(1001);
const SECOND_HALF = { part: { index: 1, count: 2 } };
const query = (expression, options?) => main.xpath(main.parseXml("<a/>"), expression, options);
const open = (options?) => new writer.WriterSync(options).writeStartElement("a");
const load = (content) =>
  xsd.loadXsdSync(
    "a.xsd",
    (at) => at === "a.xsd" ? `<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema">${content}</s:schema>` : undefined,
  );
const type = (name, content) => `<s:complexType name="${name}">${content}</s:complexType>`;
const B = `<s:element name="b" minOccurs="0"/>`;

/** For each entry point, calls that fail, each with the class and the code of its error. */
const FAILURES = {
  main: [main, [
    ["XmlSyntaxError mismatched_tag", () => main.parseXml("<a></b>")],
    ["XmlLimitError limit_exceeded", () => main.parseXml(DEEP)],
    ["XPathError invalid_syntax", () => query("a[")],
    ["XPathError invalid_syntax", () => query("'a")],
    ["XPathError unknown_function", () => query("size()")],
    ["XPathError wrong_arguments", () => query("count()")],
    ["XPathError invalid_type", () => query("count(1)")],
    ["XPathError invalid_type", () => query("$v/a", { variables: { v: 1 } })],
    ["XPathError unbound_variable", () => query("$v")],
    ["XPathError unbound_prefix", () => query("p:a", { xpathNamespaces: {} })],
    ["XPathError limit_exceeded", () => query("(".repeat(300))],
    ["XmlWriteError invalid_name", () => new main.WriterSync().writeStartElement("1")],
  ]],
  writer: [writer, [
    ["XmlWriteError unbound_prefix", () => open().writeStartElement("p:b")],
    ["XmlWriteError invalid_namespace", () => open().writeNamespace("xml", "urn:x")],
    ["XmlWriteError duplicate_attribute", () => open().writeAttribute("b", "").writeAttribute("b", "")],
    ["XmlWriteError forbidden_character", () => open().writeCharacters("\0")],
    ["XmlWriteError invalid_value", () => open().writeComment("--")],
    ["XmlWriteError invalid_xml", () => new writer.WriterSync().writeDocType({ name: "a", internalSubset: "<" })],
    ["XmlWriteError misplaced", () => open().writeStartDocument()],
    ["XmlWriteError invalid_option", () => open({ invalidCharacters: "ignore" })],
    ["XmlWriteError closed", async () => {
      const closed = new writer.Writer(new WritableStream());
      await closed.close();
      await closed.writeComment("late");
    }],
    ["XmlWriteError aborted", async () => {
      const unfinished = new writer.Writer(new WritableStream());
      await unfinished.writeStartElement("a");
      await unfinished.close();
    }],
  ]],
  converter: [converter, [
    ["XmlParseError invalid_number", () => x.number("a").parseSync("<a>b</a>")],
    ["XmlParseError mismatched_tag", () => x.number("a").parseSync("<a></b>")],
    ["XmlParseError limit_exceeded", () => x.number("a").parseSync(DEEP)],
    ["XmlParseError unsplittable", () => x.string().array("/a/b[1]").stream(new Blob(["<a/>"]), SECOND_HALF).next()],
    ["XPathError unbound_variable", () => x.string("$v")],
    ["XPathError invalid_type", () => x.string().array("1")],
    ["XmlWriteError invalid_schema", () => x.document("a", { b: x.string("//b") }).writeSync({ b: "" })],
    ["XmlWriteError forbidden_character", () => x.document("a", { b: x.string() }).writeSync({ b: "\0" })],
  ]],
  objects: [objects, [
    ["XmlSyntaxError mismatched_tag", () => objects.toObject("<a></b>")],
    ["XmlLimitError limit_exceeded", () => objects.toObject(DEEP)],
    ["XmlShapeError duplicate_key", () => objects.toObject(`<a b=""><b/></a>`, { attributePrefix: "" })],
    ["XmlSplitError unsplittable", () => objects.streamObjects(new Blob(["<a/>"]), "/a/b[1]", SECOND_HALF).next()],
    ["XPathError invalid_type", () => [...objects.streamObjectsSync("<a/>", "1")]],
    ["XmlWriteError invalid_name", () => objects.fromObject({ a: { 1: "" } })],
    ["XmlWriteError invalid_xml", () => objects.fromObject({ a: "<" }, { raw: ["a"] })],
  ]],
  edit: [edit, [
    ["XmlSyntaxError mismatched_tag", () => edit.editXml("<a></b>")],
    ["XmlLimitError limit_exceeded", () => edit.editXml(DEEP)],
    ["XPathError invalid_syntax", () => edit.editXml("<a/>").remove("[")],
    ["XmlEditError invalid_value", () => edit.editXml("<a/>").set("/a", "\0")],
    ["XmlEditError invalid_xml", () => edit.editXml("<a/>").insert("/a", "<")],
  ]],
  schematron: [schematron, [
    ["SchematronError invalid_rules", () => schematron.loadSchematronSync("a.sch", () => "<a/>")],
  ]],
  xpath2: [version2, [
    ["XPathError XPST0003", () => version2.xpath2(undefined, "1 +")],
    ["XPathError FOAR0001", () => version2.xpath2(undefined, "1 div 0")],
  ]],
  archive: [archive, [["XmlArchiveError not_zip", () => archive.openZip(new Uint8Array(30))]]],
  xsd: [xsd, [
    ["XsdError bare_ampersand", () => load("&")],
    ["XsdError limit_exceeded", () => load(`<s:annotation><s:appinfo>${DEEP}`)],
    ["XsdError invalid_schema", () => load("<s:element/>")],
    ["XsdError undefined_name", () => load(`<s:element name="a" type="t"/>`)],
    ["XsdError unread_schema", () => load(`<s:include schemaLocation="b.xsd"/><s:element name="a" type="t"/>`)],
    ["XsdError unread_schema", () => xsd.loadXsd("a.xsd", () => undefined)],
    ["XsdError unsupported_version", () => load(type("t", `<s:assert test="a"/>`))],
    ["XsdError ambiguous_content", () => load(type("t", `<s:sequence>${B}${B}</s:sequence>`))],
    ["XsdError invalid_derivation", () => {
      const restriction = `<s:restriction base="t"><s:sequence>${B}</s:sequence></s:restriction>`;
      load(type("t", "") + type("u", `<s:complexContent>${restriction}</s:complexContent>`));
    }],
  ]],
};

describe("errors have their codes, and their classes are exported", () => {
  for (const [name, [entry, failures]] of Object.entries(FAILURES)) {
    it(`by ${name}`, async () => {
      for (const [expected, call] of failures) {
        const error = await assertRejects(async () => await call());
        assertEquals(`${error.name} ${error.code}`, expected, error.message);
        for (let each = error; each; each = each.cause) assert(each instanceof entry[each.name], each.name);
      }
    });
  }
});
