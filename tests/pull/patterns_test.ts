// The ways in which programs drive a pull parser, each from a stream at every chunk size.
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { createServer } from "node:http";
import {
  isCdata,
  isCharacters,
  isEndDocument,
  isEndElement,
  isError,
  isStartDocument,
  isStartElement,
  StaxXmlParser,
  XmlEventType,
} from "../../mod.ts";
import { everyStream, streamOf } from "../support/inputs.ts";

const ORCHARD = `
  <orchard>
    <tree row="1"><kind>Quince</kind><crop>12 kg</crop></tree>
    <tree row="2">
      <kind>Reine-Claude dorée</kind>
      <crop>7 kg</crop>
    </tree>
  </orchard>`;
const TREES = [{ row: "1", kind: "Quince", crop: "12 kg" }, { row: "2", kind: "Reine-Claude dorée", crop: "7 kg" }];

async function assertAlways(xml: string, program: (parser: StaxXmlParser) => unknown, expected: unknown, options?) {
  for (const stream of everyStream(xml)) {
    assertEquals(await program(new StaxXmlParser(stream, options)), expected);
  }
}

async function treesBySwitch(parser: StaxXmlParser) {
  const trees = [];
  let text = "";
  for await (const event of parser) {
    switch (event.type) {
      case XmlEventType.START_ELEMENT:
        if (event.name === "tree") trees.push({ row: event.attributes.row });
        text = "";
        break;
      case XmlEventType.CHARACTERS:
        text += event.value;
        break;
      case XmlEventType.END_ELEMENT:
        if (event.name === "kind" || event.name === "crop") {
          trees.at(-1)[event.name] = text;
        }
    }
  }
  return trees;
}

describe("a program can", () => {
  it("collect records in one loop that switches on the type", () => assertAlways(ORCHARD, treesBySwitch, TREES));

  it("read each record in an inner loop, taking a field's text with next()", () => {
    async function readTree(parser: StaxXmlParser, row: string) {
      const tree = { row };
      for await (const event of parser) {
        if (isEndElement(event) && event.name === "tree") break;
        if (isStartElement(event)) {
          tree[event.name] = (await parser.next()).value.value;
        }
      }
      return tree;
    }
    return assertAlways(ORCHARD, async (parser) => {
      const trees = [];
      for await (const event of parser) {
        if (isEndDocument(event)) break;
        if (isStartElement(event) && event.name === "tree") {
          trees.push(await readTree(parser, event.attributes.row));
        }
      }
      return trees;
    }, TREES);
  });

  it("descend through functions that share the iterator", () => {
    async function contentOf(iterator) {
      const content = [];
      for (
        let step = await iterator.next();
        !step.done && !isEndElement(step.value);
        step = await iterator.next()
      ) {
        const event = step.value;
        if (isStartElement(event)) {
          content.push({ [event.name]: await contentOf(iterator), ...event.attributes });
        } else if (isCharacters(event)) content.push(event.value);
      }
      return content;
    }
    return assertAlways(
      '<kit><tent size="2"><weight unit="kg">1.4</weight><parts><pole>3</pole></parts></tent><mat/></kit>',
      (parser) => contentOf(parser[Symbol.asyncIterator]()),
      [{ kit: [{ tent: [{ weight: ["1.4"], unit: "kg" }, { parts: [{ pole: ["3"] }] }], size: "2" }, { mat: [] }] }],
    );
  });

  it("gather text and CDATA between the start and the end of the document", () =>
    assertAlways(
      "<note>Use <![CDATA[<b>]]> for &heart;</note>",
      async (parser) => {
        let text = "";
        for await (const event of parser) {
          if (isStartDocument(event)) text += "(";
          else if (isCharacters(event) || isCdata(event)) text += event.value;
          else if (isEndDocument(event)) text += ")";
        }
        return text;
      },
      "(Use <b> for ♥)",
      { addEntities: [{ entity: "heart", value: "♥" }] },
    ));

  it("see the parts of a name", () =>
    assertAlways(
      '<map xmlns:g="urn:geo"><g:peak>Galdhø</g:peak></map>',
      async (parser) => {
        const names = [];
        for await (const e of parser) {
          if (isStartElement(e)) {
            names.push([e.name, e.localName, e.prefix, e.uri]);
          }
        }
        return names;
      },
      [["map", "map", undefined, undefined], ["g:peak", "peak", "g", "urn:geo"]],
    ));

  it("keep what it has read and stop at an ERROR event", () =>
    assertAlways("<log><up/><down></log>", async (parser) => {
      const seen = [];
      for await (const event of parser) {
        if (isStartElement(event)) seen.push(event.name);
        if (isError(event)) return [...seen, event.error.code];
      }
    }, ["log", "up", "down", "mismatched_tag"]));

  it("read a long stream with a window of its own choice", async () => {
    const chunks = ["<orchard>", ...Array(20).fill(ORCHARD.repeat(100)), "</orchard>"];
    const parser = new StaxXmlParser(streamOf(chunks), { maxBufferSize: 128 << 10, enableBufferCompaction: true });
    assertEquals(await treesBySwitch(parser), Array(2000).fill(TREES).flat());
  });

  it("read the body of a fetch", async () => {
    const server = createServer((_request, response) => {
      response.setHeader("connection", "close");
      response.write(ORCHARD.slice(0, 50));
      response.end(ORCHARD.slice(50));
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    try {
      const response = await fetch(`http://127.0.0.1:${server.address().port}/`);
      assertEquals(await treesBySwitch(new StaxXmlParser(response.body)), TREES);
    } finally {
      await new Promise((resolve) => server.close(resolve));
    }
  });
});
