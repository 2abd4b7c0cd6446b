import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { parseXml, StaxXmlParserSync, xpath } from "../../mod.ts";
import { chunkSizes, documents } from "../support/documents.ts";
import { cut, utf8 } from "../support/inputs.ts";
import { eagerly } from "../support/lanes.ts";
import { replay } from "../support/reading.ts";

const positions = { positions: true };

function placeOf(xml: string, offset: number) {
  const lines = xml.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: lines.at(-1).length + 1, offset };
}

describe("with positions, a pull event", () => {
  it("says where it starts", () => {
    const xml = '<?xml version="1.0"?>\r\n<a>😀<b k="1"/>\n <![CDATA[x]]><!--c--><?p  d?></a>\n';
    assertEquals(replay(xml, positions).places, [
      "START_DOCUMENT 1 1 0",
      "START_ELEMENT 2 1 23",
      "CHARACTERS 2 4 26",
      "START_ELEMENT 2 6 28",
      "END_ELEMENT 2 6 28",
      "CHARACTERS 2 16 38",
      "CDATA 3 2 40",
      "COMMENT 3 15 53",
      "PROCESSING_INSTRUCTION 3 23 61",
      "END_ELEMENT 3 31 69",
      "END_DOCUMENT 4 1 74",
    ]);
  });

  it("starts with its first piece if it is joined text, and at the reference if it is from an entity", () => {
    const doctype = '<!DOCTYPE a [<!ENTITY m "1<b/>">]>\n';
    const events = [...new StaxXmlParserSync(`${doctype}<a>x<!---->y&m;z</a>`, positions)].slice(2, -2);
    assertEquals(events.map((event) => [event.value ?? event.name, event.position.column]), [
      ["xy1", 4],
      ["b", 13],
      ["b", 13],
      ["z", 16],
    ]);
  });

  it("has the place of an error, and of each document of a sequence", () => {
    assertEquals(replay("<a></b>", positions).places.at(-1), "ERROR 1 4 3");
    const events = [...new StaxXmlParserSync("<a/>\n<b></b>\n", { ...positions, documentMode: "sequence" })];
    assertEquals(events.map(({ position }) => position.offset), [0, 0, 0, 4, 5, 5, 8, 12]);
  });
});

describe("with positions, a tree's node", () => {
  it("says where it starts", () => {
    const xml = '<!DOCTYPE a [<!ATTLIST a d CDATA "1">]>\n<a xmlns:p="u"\n p:k = "=">x<![CDATA[y]]><b/></a>';
    const document = parseXml(xml, positions);
    const nodes = xpath(document, "/ | //node() | //@* | /a/namespace::p");
    assertEquals(nodes.map(({ name, position }) => `${name} ${position.line}:${position.column}`), [
      " 1:1",
      "a 2:1",
      "p 2:1",
      "p:k 3:2",
      "d 2:1",
      " 3:12",
      "b 3:26",
    ]);
  });

  it("points at its own markup in any document, at any chunking and on both lanes", () => {
    const openings = { "element": "<", "attribute": "", "comment": "<!--", "processing-instruction": "<?" };
    fc.assert(
      fc.property(documents.filter((xml) => !xml.includes("<!DOCTYPE")), chunkSizes, (xml, sizes) => {
        const nodesOf = (input, simd) => xpath(parseXml(input, { ...positions, simd }), "//node() | //@*");
        const nodes = nodesOf(xml, false);
        for (const { kind, name, position } of nodes) {
          assertEquals(position, placeOf(xml, position.offset));
          assert(
            kind === "text" ? xml[position.offset - 1] === ">" : xml.startsWith(openings[kind] + name, position.offset),
          );
        }
        const streamed = eagerly(() => nodesOf(cut(utf8(xml), ...sizes), true));
        assertEquals(streamed.map((node) => node.position), nodes.map((node) => node.position));
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

it("without positions, events and nodes have none", () => {
  for (const event of new StaxXmlParserSync("<a>x</a>")) assert(!("position" in event));
  assertEquals(parseXml("<a/>").root.position, undefined);
});
