import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { StaxXmlParser, StaxXmlParserSync } from "../../mod.ts";
import { cut, streamOf } from "../support/inputs.ts";
import { codesOf } from "./support.ts";

const fields = { id: x.string("@id"), name: x.string() };
const node = x.document("n", fields);
const isStartOf = (event, name) => event.type === "START_ELEMENT" && event.localName === name;

function standingAt(name, xml) {
  const parser = new StaxXmlParserSync(xml);
  for (const event of parser) if (isStartOf(event, name)) return parser;
}

describe("a pull parser that has just given a start tag", () => {
  const xml = '<l><n id="1"><t id="2"/><name>a</name></n><x/><n id="3" name="b"/></l>';
  const expected = [{ id: "1", name: "a" }, { id: "3", name: "b" }];

  it("is read by a document as that element, and goes on after it", async () => {
    for (const size of [1, 5, 100]) {
      const [sync, async] = [new StaxXmlParserSync(cut(xml, size)), new StaxXmlParser(streamOf(cut(xml, size)))];
      const found = [];
      for (const event of sync) if (isStartOf(event, "n")) found.push(node.parseSync(sync));
      for await (const event of async) if (isStartOf(event, "n")) found.push(await node.parse(async));
      assertEquals(found, [...expected, ...expected]);
    }
  });

  it("is read by any other schema as its content", () => {
    assertEquals(x.object(fields).parseSync(standingAt("n", xml)), { id: "2", name: "" });
  });

  it("has the namespaces in scope there, and none that have ended", () => {
    const xsi = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
    const typed = `<l xmlns="urn:l" xmlns:t="urn:t" ${xsi}><x xmlns:t="urn:gone"/><n i:type="t:one">1</n></l>`;
    const content = x.choice({ "my:one": x.number() }, { by: "@xsi:type" });
    const schema = x.document("n", content, { namespaces: { "": "urn:l", "my": "urn:t" } });
    assertEquals(schema.parseSync(standingAt("n", typed)), { kind: "my:one", value: 1 });
  });

  it("still stands there after a document with another root, and stays open when a stream is left", () => {
    const parser = standingAt("l", xml);
    assertEquals(codesOf(node.safeParseSync(parser).error), ["unexpected_root"]);
    for (const id of x.document("l", x.string("@id").array("n")).streamSync(parser)) if (id === "1") break;
    assertEquals(parser.next().value.name, "x");
  });

  it("is read as a whole document if it has not begun", () => {
    assertEquals(node.parseSync(new StaxXmlParserSync('<n id="3" name="b"/>')), expected[1]);
  });
});

it("an ERROR event with no error is an issue", () => {
  assertEquals(x.string()["~standard"].validate([{ type: "ERROR" }]).issues.map(({ code }) => code), ["invalid_type"]);
});
