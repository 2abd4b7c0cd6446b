import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { x, XmlParseError, XmlWriteError } from "../../converter.ts";
import { build, often, pick, RUNS } from "./random.ts";

// A random schema is represented by its source text and a fast-check arbitrary of pairs. Each pair holds the data to
// write and the data that must be read back.
const same = (values) => values.map((value) => [value, value]);
const text = fc.string({ unit: pick(..."a <>&\"'\t\n\r]é😀"), maxLength: 3 });
const instant = fc.date({ noInvalidDate: true });
const rounded = (unit) => instant.map((date) => new Date(date - (date % unit)));

const NOT_BLANK =
  '{ "~standard": { validate: (value) => value.trim() ? { value } : { issues: [{ message: "blank" }] } } }';

const SCALARS = [
  ["x.string()", same(text)],
  ["x.string()", same(text)],
  ["x.string().writer({ cdata: true })", same(fc.string({ unit: pick("]]>", "a", "\r", "<"), maxLength: 2 }))],
  ["x.number()", same(fc.double({ noNaN: true }).map((n) => n + 0))],
  ["x.number().fixed(1)", pick([2, 2], [0.25, 0.3], [-9.96, -10])],
  ["x.decimal()", same(pick("12.50", "-0", "+.5", "007", "90071992547409.93"))],
  [`x.string().pipe(${NOT_BLANK})`, same(text)],
  ["x.boolean()", same(fc.boolean())],
  ["x.bigint()", same(fc.bigInt())],
  ["x.date()", same(instant)],
  ["x.date().format('zoneless')", same(instant)],
  ["x.date().format('date')", same(fc.oneof(rounded(86_400_000), rounded(86_400_000), instant))],
  ["x.date().format('rfc822')", same(fc.oneof(rounded(1000), pick(new Date(0), new Date("0099-01-01"))))],
  ["x.enum(['on', ' ', ''])", same(pick("on", "on", " ", ""))],
  ["x.raw()", same(pick("", " ", "t", '<a xmlns="urn:d"/>', 't<b xmlns="urn:d">u</b>'))],
  ["x.string().transform((s) => [s], ([s]) => s)", same(text.map((s) => [s]))],
];
const scalar = pick(...SCALARS);

// There are few names, so that two fields often select the same node.
const name = pick("a", "b", "c", "d", "e", "f", "g", "h", "p:a", "q:a", "*:b");
const step = fc.tuple(name, pick("", "", "", "", "", "[@k='1']", "[@k='2']", "[@a='1']")).map((both) => both.join(""));
const start = fc.oneof(often(8, pick("")), often(2, step.map((each) => `${each}/`)), often(1, pick("./", "/r/")));
const elementPath = fc.tuple(start, step).map((both) => both.join(""));
const anyPath = fc.oneof(
  often(4, elementPath),
  often(3, fc.tuple(start, pick("@k", "@a", "@b", "@c", "@p:k", "text()", ".")).map((both) => both.join(""))),
);

/** Adds a random one of `paths` to each schema as its selector. A path of undefined adds none. */
function at(schemas, paths) {
  return fc.tuple(schemas, paths).map(([[source, data], path]) => [path ? `${source}.xpath("${path}")` : source, data]);
}

function withEffects(schemas, isList = false) {
  return fc.tuple(schemas, fc.nat(13), fc.nat()).map(([[source, data], which, seed]) => {
    const or = (pair) => fc.oneof(data, fc.constant(pair));
    if (which === 4) return [`${source}.optional()`, isList ? data : or([undefined, undefined])];
    if (which === 1 && !isList) return [`${source}.nullable()`, or([null, null])];
    if (which === 2) return [`${source}.catch("caught")`, data];
    if (which === 5) return [`x.lazy(() => ${source})`, data];
    if (which === 6 && !isList) {
      return [`${source}.nullable().optional()`, fc.oneof(data, same(pick(null, undefined)))];
    }
    if (which !== 3 || /Date|date|bigint|fixed|default|number/.test(source)) return [source, data];
    const [[, fallback]] = fc.sample(data, { seed, numRuns: 1 });
    const literal = JSON.stringify(fallback, (_, value) => value === undefined ? "UNDEFINED" : value);
    if (literal.includes("__proto__")) return [source, data];
    return [`${source}.default(${literal.replaceAll('"UNDEFINED"', "undefined")})`, or([undefined, fallback])];
  });
}

const unzip = (pairs) => [0, 1].map((side) => pairs.map((pair) => pair[side]));
const objects = (keys, pairs) =>
  unzip(pairs).map((values) => Object.fromEntries(keys.map((key, i) => [key, values[i]])));
const spelled = (keys, parts) => `{ ${parts.map(([source], i) => `"${keys[i]}": ${source}`).join(", ")} }`;

const { content } = fc.letrec((tie) => {
  const deep = { maxDepth: 4, depthIdentifier: "schema", depthSize: "medium" };
  const keys = (from) => fc.uniqueArray(from, { minLength: 1, maxLength: 3 });
  const parts = (from, part) => keys(from).chain((all) => fc.tuple(fc.constant(all), fc.tuple(...all.map(() => part))));
  const object = fc.tuple(parts(name, tie("field")), fc.nat(5)).map(([[all, fields], which]) => [
    `x.object(${spelled(all, fields)}, { strict: ${which === 5} })`,
    fc.tuple(...fields.map(([, data]) => data)).map((pairs) => objects(all, pairs)),
  ]);
  const choiceOf = (from, by) =>
    parts(from, tie("content")).map(([all, branches]) => [
      `x.choice(${spelled(all, branches)}, { by: ${JSON.stringify(by)} })`,
      fc.oneof(...branches.map(([, data], i) => data.map((pair) => pair.map((value) => ({ kind: all[i], value }))))),
    ]);
  const choice = fc.oneof(
    choiceOf(pick("a", "b", "c", "p:a", "#text")),
    pick("@k", "@xsi:type", "a", "b/@k").chain((by) => choiceOf(pick("one", "p:two", ""), by)),
  );
  const item = fc.oneof(
    deep,
    withEffects(at(scalar, pick("", "", "", "@k", "a"))),
    withEffects(fc.oneof(object, choice)),
  );
  const arrayOf = (items) =>
    items.map(([source, data]) => [`${source}.array()`, fc.array(data, { maxLength: 3 }).map(unzip)]);
  const recordOf = (key, from) =>
    item.map(([source, data]) => [
      `x.record("${key}", ${source})`,
      keys(from).chain((all) => fc.tuple(...all.map(() => data)).map((pairs) => objects(all, pairs))),
    ]);
  const list = withEffects(
    fc.oneof(
      often(4, at(arrayOf(item), fc.oneof(elementPath, elementPath, anyPath))),
      often(2, at(arrayOf(choice), pick("", "", "*", "a/*", "a | b"))),
      often(
        2,
        at(pick("@k", "a", "text()").chain((key) => recordOf(key, pick("", " ", "x", "__proto__"))), elementPath),
      ),
      often(1, at(recordOf("name()", pick("a", "p:b", "xmlns", "1")), pick("*", "a/*", "@*"))),
    ),
    true,
  );
  return {
    field: fc.oneof(
      deep,
      often(3, withEffects(at(scalar, fc.oneof(pick(""), anyPath)))),
      often(2, withEffects(at(fc.oneof(object, choice), fc.oneof(pick("", "", "."), elementPath)))),
      often(2, list),
    ),
    content: fc.oneof(
      deep,
      withEffects(at(scalar, pick("", "", "@k"))),
      often(4, withEffects(fc.oneof(object, choice))),
      list,
    ),
  };
});

const bindings = fc.record({ "p": pick("urn:p"), "q": pick("urn:p", "urn:q"), "": pick("urn:p", "urn:d") }, {
  requiredKeys: ["p", "q"],
});

/** Undefined if the data is refused. */
function written(write) {
  try {
    return write();
  } catch (error) {
    const isRefusal = error instanceof XmlParseError || error instanceof XmlWriteError;
    assert(isRefusal || /^Cannot use the (field|content)/.test(error.message), error.stack);
  }
}

describe("an x.document", () => {
  it("reads back whatever it agrees to write", () => {
    const cases = content.chain(([source, data]) =>
      fc.tuple(pick(source), fc.array(data, { minLength: 3, maxLength: 3 }))
    );
    let count = 0;
    fc.assert(
      fc.property(cases, bindings, fc.boolean(), ([source, pairs], namespaces, prettyPrint) => {
        const schema = written(() => x.document("r", build(source), { namespaces }));
        for (const [data, expected] of schema ? pairs : []) {
          const xml = written(() => schema.writeSync(data, { prettyPrint }));
          if (xml === undefined) continue;
          count++;
          assertEquals(schema.safeParseSync(xml), { success: true, data: expected }, xml);
        }
      }),
      RUNS,
    );
    assert(count > RUNS.numRuns / 2, `Only ${count} were written`);
  });

  it("reads back a strict object whose selector fixes an attribute, or whose fields are grouped", () => {
    const schema = x.document(
      "r",
      x.object({
        group: x.object({ name: x.string() }, "."),
        link: x.object({ href: x.string("@href") }, { strict: true }).array("link[@rel='next']"),
      }, { strict: true }),
    );
    const data = { group: { name: "n" }, link: [{ href: "a" }, { href: "b" }] };
    assertEquals(schema.parseSync(schema.writeSync(data)), data);
    assertEquals(schema.safeParseSync("<r><name/><link rel='next' href='' other=''/></r>").success, false);
  });

  it("refuses to write what a strict object or another branch would not read back", () => {
    const strict = (fields, xpath) => x.object(fields, { strict: true, xpath });
    for (
      const [content, data, words] of [
        [{ a: strict({}), k: x.string("a/@k") }, { a: {}, k: "" }, '"k": it goes into the strict object "a"'],
        [strict({ a: x.object({ b: x.string("/r/b") }) }), { a: { b: "" } }, '"a.b": it goes into the strict object'],
        [strict({ all: x.raw(".") }), { all: "<b/>" }, '"all": it goes into the strict object'],
        [x.choice({ "a": x.string(), "*:a": x.number() }), { kind: "*:a", value: 1 }, 'read back as "a"'],
      ]
    ) {
      assertThrows(() => x.document("r", content).writeSync(data), XmlWriteError, words);
    }
  });
});
