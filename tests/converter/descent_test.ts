// Reading by descent gives just what the machine's threads give: the same values, issues, lines and warnings.
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { x } from "../../converter.ts";
import { Descent } from "../../src/converter/read/machine/descent.ts";
import { cut } from "../support/inputs.ts";
import { build, documents, often, pick, RUNS, schemas } from "./random.ts";

// The selectors of `random.ts` mostly need several threads. These are the plain kind that one thread can follow.
const step = fc.tuple(pick("a", "a", "b", "b", "c", "p:a", "*"), pick("", "", "", "", "", "[@k='1']", "[2]", "[1]"))
  .map((parts) => parts.join(""));
const elements = fc.oneof(often(4, step), fc.tuple(step, pick("/", "/", " | "), step).map((parts) => parts.join("")));
const values = fc.oneof(
  often(3, fc.tuple(elements, pick("", "", "", "/text()", "/@k")).map((parts) => parts.join(""))),
  pick("@k", "@a", "@*", ".", "text()", "count(a)", "../@k"),
);
const effect = pick("", ".optional()", ".optional()", ".nullable()", ".nullable().optional()", ".catch(0)");
const scalar = fc.tuple(pick("x.string", "x.string", "x.number", "xs.qname"), values, effect)
  .map(([kind, path, last]) => `${kind}("${path}")${last}`);

function object(depth: number, path = fc.constant("undefined")) {
  return fc.tuple(fc.array(field(depth), { minLength: 1, maxLength: 3 }), path)
    .map(([fields, at]) => `x.object({ ${fields.map((each, index) => `f${index}: ${each}`)} }, ${at})`);
}

function field(depth: number) {
  if (depth === 0) return scalar;
  const inner = object(depth - 1);
  const choice = fc.tuple(inner, pick("a: #, b: x.number() }", '"1": #, "": x.string() }, { by: "@k" }'))
    .map(([each, rest]) => `x.choice({ ${rest.replace("#", each)})`);
  const item = fc.tuple(fc.oneof(inner, choice, pick("x.string()", "x.number()")), pick("", "", ".nullable()"));
  return fc.oneof(
    scalar,
    fc.tuple(object(depth - 1, elements.map(JSON.stringify)), effect).map((parts) => parts.join("")),
    fc.tuple(item, elements).map(([parts, path]) => `${parts.join("")}.array("${path}")`),
    fc.tuple(choice, elements, effect).map(([each, path, last]) => `${each}.xpath("${path}")${last}`),
  );
}

const PROLOG = `<!DOCTYPE r [<!ENTITY none ""><!ENTITY leaf "<b>4</b>">]>`;
const attributes = pick(
  "",
  "",
  "",
  "",
  ' k="1"',
  ' k="1"',
  ' a="p:x"',
  ' k="2" a="3"',
  ' xmlns:p="urn:q"',
  ' i:nil="1"',
);
const text = pick("", "1", "2", "p:x", " ", "&#51;", "&none;", "&leaf;", "<![CDATA[3]]>", "<![CDATA[]]>", "5<!---->6");

function children(depth: number) {
  const content = depth === 0 ? text : fc.oneof(text, children(depth - 1));
  const child = fc.tuple(pick("", "", "\n  "), pick("a", "a", "a", "b", "b", "c", "p:a", "A"), attributes, content)
    .map(([gap, name, list, inside]) => `${gap}<${name}${list}>${inside}</${name}>`);
  return fc.array(child, { minLength: 1, maxLength: 4 }).map((all) => all.join(""));
}

/** All that a caller hears, in its order. */
function heardOf(schema, xml: string, size: number) {
  const heard = [];
  const tell = (error) => heard.push(error.issues ?? error.message);
  const options = { onWarning: (warning) => heard.push({ ...warning }) };
  for (const input of [xml, cut(xml, size)]) {
    const { data, error } = schema.safeParseSync(input, options);
    heard.push(data, error?.issues);
  }
  try {
    for (const item of schema.streamSync(cut(xml, size), { ...options, onInvalid: tell })) heard.push(item);
  } catch (error) {
    tell(error);
  }
  return heard;
}

/** Gives the number of tokens that the descent took. */
function compare(source: string, exact: unknown, xml: string, size: number): number {
  const { read } = Descent.prototype;
  let taken = 0;
  const heardWith = (method: typeof read) => {
    // A schema gives some warnings only once, so each reading gets its own.
    let schema;
    try {
      schema = (exact === undefined ? build(source) : x.document("r", build(source), { exact })).compile();
    } catch (error) {
      return assert(error.message.startsWith("Cannot use"), error.message);
    }
    Descent.prototype.read = method;
    try {
      return heardOf(schema, xml, size);
    } finally {
      Descent.prototype.read = read;
    }
  };
  const counting: typeof read = function (parent, slots, token, end, level) {
    const next = read.call(this, parent, slots, token, end, level);
    if (level === 0) taken += (next - token) / 4;
    return next;
  };
  // One call makes both, since the stacks of their errors are compared too.
  const [fast, plain] = [counting, (_parent, _slots, token) => token].map(heardWith);
  assertEquals(fast, plain);
  return taken;
}

describe("reading by descent", () => {
  const ROOT = '<r xmlns:p="urn:p" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">';
  const exactness = pick(undefined, undefined, false, true, "items");
  const sizes = fc.integer({ min: 1, max: 300 });

  it("changes nothing for records, whole or broken off", () => {
    let taken = 0;
    const ends = pick("</r>", "</r>", "</r>", "<a><b>1</b><a k='1'>2</b>");
    fc.assert(
      fc.property(object(2), step, exactness, children(3), ends, sizes, (item, path, exact, content, end, size) => {
        const from = exact !== undefined ? "" : size % 2 === 0 ? "/r/" : "//";
        taken += compare(`${item}.array("${from}${path}")`, exact, PROLOG + ROOT + content + end, size);
      }),
      RUNS,
    );
    assert(taken > 20 * RUNS.numRuns, `${taken} tokens`);
  });

  it("changes nothing for any schema", () => {
    fc.assert(
      fc.property(schemas, exactness, documents, sizes, (source, exact, content, size) => {
        compare(source, exact, `${ROOT}${content}</r>`, size);
      }),
      RUNS,
    );
  });

  it("changes nothing for text that is no node, and for a prefix that is declared on the way down", () => {
    const content = `<a><b><![CDATA[]]></b><b>&none;</b><b>1</b></a><a xmlns:p="urn:q"><b>p:x</b></a>`;
    for (const field of ['x.string("b/text()")', 'xs.qname("b").catch(0)']) {
      assert(compare(`x.object({ b: ${field} }).array("/r/a")`, undefined, `${PROLOG}${ROOT}${content}</r>`, 50) > 0);
    }
  });

  it("does not recurse on the depth of a document", () => {
    const depth = 20_000;
    const xml = `${"<a>".repeat(depth)}<b>1</b>${"</a>".repeat(depth)}`;
    const options = { maxDepth: Infinity };
    assertEquals(x.number().array("//b").parseSync(xml, options), [1]);
    const node = x.object({ b: x.number("b").optional(), inner: x.lazy(() => node).array("a") });
    let found = node.xpath("/a").parseSync(xml, options);
    for (let level = 1; level < depth; level++) found = found.inner[0];
    assertEquals(found, { b: 1, inner: [] });
  });
});
