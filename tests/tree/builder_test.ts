import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseXml } from "../../mod.ts";
import { TapeReader } from "../../src/tokenizer/reader.ts";
import { END, KIND, START } from "../../src/tokenizer/tape.ts";
import { TreeBuilder } from "../../src/tree/builder.ts";
import { addTag, addText, keepTag } from "../../src/tree/kept_tags.ts";
import { nodeObject } from "../../src/tree/node.ts";
import { innerXml } from "../../src/tree/serialize.ts";
import { compileXPath } from "../../src/xpath/compile.ts";
import { parseXPath } from "../../src/xpath/parser.ts";
import { everyChunking } from "../support/inputs.ts";
import { outline } from "./support.ts";

/** A tree for each element named `item`, all from one builder. */
function* itemsOf(reader: TapeReader) {
  const builder = new TreeBuilder();
  while (reader.next()) {
    const { tape } = reader;
    let from = builder.depth > 0 ? 0 : undefined;
    for (let i = 0; i < tape.end; i += 4) {
      const kind = tape.data[i] & KIND;
      if ((kind !== START && kind !== END) || tape.name(i).qname !== "item") continue;
      if (kind === START) {
        builder.begin({ namespaces: new Map([["p", "urn:p"]]), language: "en" });
        from = i;
      } else {
        builder.addTokens(reader, from!, i + 4);
        from = undefined;
        yield builder.finish();
      }
    }
    if (from !== undefined) builder.addTokens(reader, from, tape.end);
  }
}

describe("the tree of one item", () => {
  it("holds that item alone, with what it inherits, at every chunk size", () => {
    const xml = '<r xmlns:p="urn:p" xml:lang="en"><item>a&amp;<p:b/></item>skipped<item xml:lang="de"><c/>d</item></r>';
    const source = "concat(count(//*), /, namespace::p, lang('en'), count(c))";
    const query = compileXPath(parseXPath(source), source);
    for (const [label, chunks] of everyChunking(xml)) {
      const seen = [];
      for (const tree of itemsOf(new TapeReader(chunks))) seen.push(query.string(tree, 1), innerXml(tree, 1));
      assertEquals(seen, ["2a&urn:ptrue0", 'a&amp;<p:b xmlns:p="urn:p"/>', "2durn:pfalse1", "<c/>d"], label);
    }
  });
});

describe("a tree of tags that were kept", () => {
  it("has their names, attributes and declarations after their tape is gone", () => {
    const reader = new TapeReader(['<r xmlns="d" xmlns:p="u">', '<a p:b="1&amp;" c="">', "</a></r>"]);
    const kept = [];
    while (reader.next()) if (reader.tape.kind(0) === START) kept.push(keepTag(reader.tape, 0));
    const builder = new TreeBuilder();
    for (const tag of kept) addTag(builder, tag);
    addText(builder, "<");
    const expected = parseXml('<r xmlns="d" xmlns:p="u"><a p:b="1&amp;" c="">&lt;</a></r>');
    assertEquals(outline(nodeObject(builder.finish(), 0)), outline(expected));
  });
});

describe("a tree with lines", () => {
  it("gives each node the line of its element's start tag", () => {
    for (const [label, chunks] of everyChunking('\n<a>\r\n<b\nc="1">t</b><!--\n--><d/></a>')) {
      const [reader, builder] = [new TapeReader(chunks), new TreeBuilder({ lines: true })];
      while (reader.next()) builder.addTokens(reader, 0, reader.tape.end);
      const tree = builder.finish();
      const lines = Array.from({ length: tree.size }, (_, node) => tree.tagStart(node)?.line);
      assertEquals(lines, [undefined, 2, 2, 3, 3, 3, 2, 5], label);
    }
  });
});
