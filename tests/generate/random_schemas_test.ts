// Random data for random schemas: what a module agrees to write, libxml2 finds valid, and the module reads back.
import { assert, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import fc from "fast-check";
import * as libxml2 from "libxml2-wasm";
import process from "node:process";
import { loadWithLibxml2 } from "../xsd/libxml2.ts";
import { moduleFor, xsdOf } from "./generated.ts";

const SCHEMAS = Number(process.env.GENERATE_SCHEMAS ?? 40);
const DATA_FOR_EACH = 150;
/** The base and facets of each simple type, and values on both sides of its limits. */
const TYPES = [
  ["string", '<xs:minLength value="2"/><xs:maxLength value="3"/>', ["ab", "😀😀", " a ", "😀", "abcd"]],
  ["token", '<xs:pattern value="[a-c-[b]]+( \\d)?"/>', ["a", " ca  1", "c", "b"]],
  ["string", '<xs:enumeration value="on"/><xs:enumeration value=""/>', ["on", "", " on"]],
  ["int", '<xs:minExclusive value="0"/><xs:totalDigits value="2"/>', [1, 99, 7, 0, 1.5, 100]],
  ["unsignedLong", "", [0n, 2n ** 64n - 1n, 5n, 2n ** 64n]],
  ["decimal", '<xs:maxExclusive value="10"/><xs:fractionDigits value="1"/>', ["9.90", "-3", ".5", "10.0", "0.05"]],
  ["double", '<xs:minInclusive value="0"/>', [1e300, Infinity, 0.1, -1]],
  ["date", '<xs:minInclusive value="2031-01-01"/>', [
    "2032-02-29",
    "2031-01-01",
    "2033-04-30Z",
    "2031-04-31",
    "2030-12-31",
  ]],
  ["base64Binary", '<xs:maxLength value="1"/>', [new Uint8Array(0), new Uint8Array(1), new Uint8Array(2)]],
  ["NMTOKENS", '<xs:maxLength value="2"/>', [["a"], ["a", "1"], ["é"], ["a", "b", "c"], ["a b"]]],
];
const NAMES = ["a", "b", "c", "d", "e"];
const COUNTS = [[1, 1], [1, 1], [1, 1], [0, 1], [0, 1], [0, "unbounded"], [1, "unbounded"], [2, 3]];

const occurs = fc.constantFrom(...COUNTS).map(([min, max]) => `minOccurs="${min}" maxOccurs="${max}"`);
const leaf = fc.tuple(fc.constantFrom(...NAMES), occurs).map(([name, count]) =>
  `<xs:element ref="t:${name}" ${count}/>`
);
const groupOf = (part) =>
  fc.tuple(fc.constantFrom("sequence", "choice"), occurs, fc.array(part, { minLength: 1, maxLength: 3 }))
    .map(([kind, count, parts]) => `<xs:${kind} ${count}>${parts.join("")}</xs:${kind}>`);
const models = fc.record({
  content: groupOf(fc.oneof(leaf, leaf, groupOf(leaf))),
  types: fc.array(fc.constantFrom(...TYPES), { minLength: 6, maxLength: 6 }),
  nillable: fc.constantFrom(...NAMES),
  use: fc.constantFrom("required", "optional"),
});

function textOf({ content, types, nillable, use }) {
  const [attribute, ...elements] = types.map(([base, facets]) =>
    `<xs:simpleType><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType>`
  );
  return xsdOf(
    `<xs:element name="r"><xs:complexType>${content}<xs:attribute name="k" use="${use}">${attribute}</xs:attribute>
      </xs:complexType></xs:element>` +
      NAMES.map((name, i) => `<xs:element name="${name}" nillable="${name === nillable}">${elements[i]}</xs:element>`)
        .join(""),
  );
}

/** Data with the keys of the module's type, in which each field is one value, a list, or absent. */
function dataFor({ types }, source) {
  const valueOf = (name) => fc.constantFrom(...types[NAMES.indexOf(name) + 1][2], null);
  const fields = /const RType[^]*?\n\n/.exec(source)[0];
  const itemOf = (name) => valueOf(name).map((value) => ({ kind: name, value }));
  const item = fc.oneof(...NAMES.filter((name) => fields.includes(`${name}: `)).map(itemOf), itemOf("a"));
  const lists = fields.match(/\b(?:children\d*|\w+Or\w+)(?=:)/g) ?? [];
  const type = /export (?:interface|type) RType[^]*?export const/.exec(source)[0];
  const keys = NAMES.filter((name) => new RegExp(`\\b${name}\\??: `).test(type));
  return fc.record({
    k: fc.constantFrom(...types[0][2]),
    ...Object.fromEntries(
      keys.map((name) => [name, fc.oneof(valueOf(name), fc.array(valueOf(name), { maxLength: 4 }))]),
    ),
    ...Object.fromEntries(lists.map((key) => [key, fc.array(item, { maxLength: 4 })])),
  }, { requiredKeys: [] });
}

it("what a generated module agrees to write, libxml2 finds valid", async () => {
  const encoder = new TextEncoder();
  let [written, refused] = [0, 0];
  for (const [seed, model] of fc.sample(models, { numRuns: 2 * SCHEMAS, seed: 1 }).entries()) {
    const xsd = textOf(model);
    const module = await moduleFor(xsd).catch((error) => assert(error.name === "XsdError", `${error}\n${xsd}`));
    // About half of the models are ambiguous, and so are no schemas.
    if (module === undefined) continue;
    const root = module.R;
    const peer = loadWithLibxml2(libxml2, "test.xsd", () => encoder.encode(xsd));
    for (const data of fc.sample(dataFor(model, module.source), { numRuns: DATA_FOR_EACH, seed })) {
      let xml;
      try {
        xml = root.writeSync(data);
      } catch (error) {
        assert(error.name === "XmlParseError" && ++refused, `${error}\n${xsd}`);
        continue;
      }
      written++;
      assertEquals(peer.faultOf(encoder.encode(xml)), undefined, `${xml}\n${xsd}`);
      assertEquals(root.writeSync(root.parseSync(xml)), xml, xsd);
    }
    peer.dispose();
  }
  assert(written > 5 * SCHEMAS && refused > written, `${written} written, ${refused} refused`);
});
