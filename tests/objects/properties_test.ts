import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { parseXml, xpath } from "../../mod.ts";
import { fromObject, streamObjects, streamObjectsSync, toObject } from "../../src/objects/mod.ts";
import { XmlSplitError, XmlSyntaxError } from "../../src/objects/mod.ts";
import * as parts from "../parts/documents.ts";
import { chunkSizes, documents } from "../support/documents.ts";
import { cut, utf8 } from "../support/inputs.ts";
import { crowdedDocuments } from "./documents.ts";

const runs = (numRuns: number) => ({ seed: 1, numRuns });

/**
 * A simple model of the default shape of `toObject`, written from its description. A child is either text or an
 * element's `{ name, attributes, children }`.
 */
function valueOf({ attributes, children }) {
  const elements = children.filter((child) => typeof child !== "string");
  const text = children.filter((child) => typeof child === "string").join("");
  const entries = Object.entries(attributes).map(([name, value]) => [`@${name}`, value]);
  if (entries.length + elements.length === 0) return text;
  for (const [name, group] of Map.groupBy(elements, ({ name }) => name)) {
    entries.push([name, group.length === 1 ? valueOf(group[0]) : group.map(valueOf)]);
  }
  if (elements.length > 0 ? /[^ \t\r\n]/.test(text) : text !== "") entries.push(["#text", text]);
  return Object.fromEntries(entries);
}

function readBySaxes(xml) {
  const open = [{ attributes: {}, children: [] }];
  const parser = new SaxesParser();
  const add = (child) => open.at(-1).children.push(child);
  parser.on("opentag", ({ name, attributes }) => {
    const element = { name, attributes, children: [] };
    add(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", add);
  parser.on("cdata", add);
  parser.write(xml).close();
  return open[0];
}

function plain(node) {
  if (node.kind !== "element") return node.kind === "text" || node.kind === "attribute" ? node.text : "";
  return { name: node.name, attributes: node.attributes, children: node.children.map(plain) };
}

describe("toObject, on any document", () => {
  it("gives what the description of the shape says, however the input is cut", () => {
    fc.assert(
      fc.property(crowdedDocuments, chunkSizes, (xml, sizes) => {
        const expected = valueOf(readBySaxes(xml));
        assertEquals(toObject(xml), expected);
        assertEquals(toObject(cut(utf8(xml), ...sizes)), expected);
      }),
      runs(300),
    );
  });

  const shapes = fc.record({
    arrays: fc.constantFrom(true, ["a"], ["/r/b", "r"]),
    attributePrefix: fc.constantFrom("@_", "$", "-"),
    textKey: fc.constantFrom("%", "@", "#"),
    attributesKey: fc.constantFrom("$$", ":@"),
    trimText: fc.boolean(),
    raw: fc.constantFrom(["b"], ["/r/a", "p:a"], ["/*"]),
    prettyPrint: fc.boolean(),
  }, { requiredKeys: [] });

  it("gives an object that fromObject writes back whole, under each shape", () => {
    fc.assert(
      fc.property(fc.oneof(crowdedDocuments, documents), shapes, (xml, options) => {
        const object = toObject(xml, { ...options, onWarning() {} });
        assertEquals(toObject(fromObject(object, options), options), object);
      }),
      runs(1000),
    );
  });
});

describe("streamObjects, on any document", () => {
  const step = fc.tuple(
    fc.constantFrom("/", "/", "//"),
    fc.constantFrom("a", "a", "b", "*", "*", "p:a", "*:a"),
    fc.constantFrom("", "", "", "", "", "[@k]", "[2]", "[not(@j)][1]", "[a]", "[. != '']", "[@k = 1 or b]"),
  ).map((pieces) => pieces.join(""));
  const path = fc.tuple(
    fc.constantFrom("/r", "//*", "//a"),
    fc.array(step, { minLength: 1, maxLength: 2 }),
    fc.constantFrom("", "", "", "", "/@k", "//@*", "/text()", "/self::*[b]/a[last()]"),
  ).map((pieces) => pieces.flat().join(""));
  const selectors = fc.array(path, { minLength: 1, maxLength: 2 }).map((paths) => paths.join(" | "));

  it("gives the nodes that XPath selects in the whole tree", () => {
    let matches = 0;
    fc.assert(
      fc.property(crowdedDocuments, selectors, chunkSizes, (xml, selector, sizes) => {
        const expected = xpath(parseXml(xml), selector).map(plain).map((n) => typeof n === "string" ? n : valueOf(n));
        assertEquals([...streamObjectsSync(xml, selector)], expected);
        assertEquals([...streamObjectsSync(cut(utf8(xml), ...sizes), selector)], expected);
        assertEquals([...streamObjectsSync(utf8(xml), selector)], expected);
        matches += expected.length;
      }),
      runs(600),
    );
    assert(matches > 600, `only ${matches} nodes matched`);
  });
});

describe("the parts of any file", () => {
  async function read(source, selector, part = undefined) {
    const items = [];
    try {
      for await (const item of streamObjects(source, selector, { part })) items.push(item);
      return { items };
    } catch (error) {
      if (!(error instanceof XmlSplitError || error instanceof XmlSyntaxError)) throw error;
      return { items, error };
    }
  }

  const selectors = fc.constantFrom(
    "/r/list/item",
    "//item",
    "/r/list/*",
    "//item[@id > 500]",
    "/r/list[@name = 'second']/item",
    "/r/list/item[v != '']",
    "//item/@id",
    "//title | //item/v",
  );

  it("together give the records of one whole read, or one of them fails", async () => {
    let splits = 0;
    const files = fc.oneof({ weight: 3, arbitrary: parts.documents }, parts.damagedDocuments);
    await fc.assert(
      fc.asyncProperty(files, selectors, fc.integer({ min: 1, max: 9 }), async (xml, selector, count) => {
        const whole = await read(utf8(xml), selector);
        const items = [];
        for (let index = 0; index < count; index++) {
          const share = await read(parts.fileOf(utf8(xml), 37), selector, { index, count });
          if (share.error instanceof XmlSplitError) return;
          items.push(...share.items);
          if (share.error === undefined) continue;
          assertEquals([share.error.code, items], [whole.error?.code, whole.items]);
          return assert(Number.isInteger(share.error.byteOffset));
        }
        assertEquals({ items }, whole);
        if (count > 1 && items.length > 1) splits++;
      }),
      runs(400),
    );
    assert(splits > 40, `only ${splits} files were split`);
  });

  it("are refused for a selector that counts positions", async () => {
    const { error } = await read(new Blob(["<r><a/><a/></r>"]), "/r/a[2]", { index: 1, count: 2 });
    assertEquals(error.code, "unsplittable");
  });
});
