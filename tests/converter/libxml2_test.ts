import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { ParseOption, XmlDocument } from "libxml2-wasm";
import { x } from "../../converter.ts";
import { cut } from "../support/inputs.ts";
import { climbing, nodes, often, pick, rootElements, RUNS } from "./random.ts";

const namespaces = { p: "urn:p", q: "urn:q" };

const parentSteps = fc.tuple(
  pick("parent::a", "parent::b", "parent::*[@k]", "parent::*[2]", "..", "ancestor::b[last()]", "self::a/.."),
  pick("", "/..", "/parent::a", "/parent::*[@a]"),
  pick("/@k", "/@a", "/b", "/*[1]", "/text()"),
).map((parts) => parts.join(""));
// Rewrites `/a` as `/r/a`, because an absolute path in `x.document("r", …)` must start with the root's name. The
// namespace axis is left out, because each XPath engine orders namespace nodes in its own way.
const fromRoot = (paths) =>
  paths.filter((path) => !/namespace::|lang/.test(path)).map((path) => path.replace(/(?<=^|[ (=])\/(?!\/)/g, "/r/"));
const selector = fromRoot(fc.oneof(often(3, nodes), often(2, parentSteps), often(2, pick("*", "//a", "//b", ".//*"))));
const value = fc.oneof(often(3, selector), often(1, fromRoot(climbing).filter((path) => !/[+=]|not|count/.test(path))));

// A random schema is generated as plain data. `schemaOf` turns it into a Xylem schema, and `expectedOf` works out the
// expected result with libxml2.
const { shape } = fc.letrec((tie) => ({
  shape: fc.oneof(
    { maxDepth: 2 },
    fc.record({ text: value }),
    fc.record({ at: selector, fields: fc.tuple(tie("shape"), tie("shape")) }),
    fc.record({ each: selector, item: tie("shape") }),
    fc.record({ each: selector, item: tie("shape"), named: pick("a", "b") }),
  ),
}));

function schemaOf({ text, at, fields, each, item, named }) {
  if (text) return x.string(text).optional();
  if (at) return x.object({ one: schemaOf(fields[0]), other: schemaOf(fields[1]) }, at).optional();
  return (named ? x.choice({ [named]: schemaOf(item) }).catch("other") : schemaOf(item)).array(each);
}

function expectedOf({ text, at, fields, each, item, named }, context) {
  const found = context.eval(text ?? at ?? each, namespaces);
  if (text) return typeof found === "string" ? found : found[0]?.eval("string(.)");
  if (at) return found[0] && { one: expectedOf(fields[0], found[0]), other: expectedOf(fields[1], found[0]) };
  if (!named) return found.map((node) => expectedOf(item, node));
  return found.map((node) => node.eval("name()") === named ? { kind: named, value: expectedOf(item, node) } : "other");
}

describe("a random schema", () => {
  it("parses and streams what libxml2 finds with its selectors", () => {
    const numRuns = RUNS.numRuns / 2;
    const seen = { compared: 0, streamed: 0 };
    fc.assert(
      fc.property(selector, shape, rootElements, fc.integer({ min: 1, max: 40 }), (each, item, inside, size) => {
        // libxml2 keeps a CDATA section apart from the text around it.
        const content = inside.replace(/<!\[CDATA\[|\]\]>|i:nil="true"/g, "");
        const xml = `<r k="0" xmlns:p="urn:other" xmlns:q="urn:q">${content}</r>`;
        using theirs = XmlDocument.fromString(xml, { option: ParseOption.XML_PARSE_NOWARNING });
        const expected = expectedOf({ each, item }, theirs.root);
        const schema = x.document("r", schemaOf({ each, item }), { namespaces });
        assertEquals(schema.parseSync(xml), expected, xml);
        seen.compared += expected.length;
        try {
          assertEquals([...schema.streamSync(cut(xml, size))], expected, xml);
          seen.streamed += expected.length;
        } catch (error) {
          if (!error.message.startsWith("Cannot stream")) throw error;
        }
      }),
      { ...RUNS, numRuns },
    );
    assert(seen.compared > numRuns / 2 && seen.streamed > numRuns / 8, JSON.stringify(seen));
  });
});
