import { assert, assertEquals, assertInstanceOf } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { x, XmlWriteError } from "../../converter.ts";

const RUNS = { seed: Number(Deno.env.get("SEED") ?? 6), numRuns: Number(Deno.env.get("RUNS") ?? 400) };
const pick = (...values) => fc.constantFrom(...values);

const SCALARS = {
  "x.string()": fc.string({ unit: pick(..."a <>&\"'\t\n\r]é😀"), maxLength: 6 }),
  "x.string().writer({ cdata: true })": fc.string({ unit: pick("]]>", "a", "\r", "<"), maxLength: 3 }),
  "x.number()": fc.double({ noNaN: true }).map((n) => n + 0),
  "x.boolean()": fc.boolean(),
  "x.bigint()": fc.bigInt(),
  "x.date()": fc.date({ noInvalidDate: true }),
  "x.enum(['on', 'off'])": pick("on", "off"),
};

/**
 * A random field as source text, with an arbitrary for its data. `from` lists the ways in which its path may start,
 * such as `./`. The path ends in `name`, which is unique so that no two fields write the same node. Fields may share
 * the steps before it, such as `via/`.
 */
function field(name, from, depth) {
  const path = fc.tuple(pick(...from), pick("", "", "via/", "via/deep/")).map((parts) => parts.join(""));
  const at = (source, xpath) => `${source}.xpath(${JSON.stringify(xpath)})`;
  const kind = pick(...Object.keys(SCALARS));
  const scalar = fc.tuple(kind, path, pick(name, name, `@${name}`)).map((
    [source, start, last],
  ) => [at(source, start + last), SCALARS[source]]);
  const byKey = kind.map((source) => [source, SCALARS[source]]);
  const optional = (inner) =>
    inner.map(([source, data]) => [`${source}.optional()`, fc.option(data, { nil: undefined })]);
  const list = (item) =>
    fc.tuple(item, path).map((
      [[source, data], start],
    ) => [at(`${source}.array()`, start + name), fc.array(data, { maxLength: 3 })]);
  if (depth === 0) return fc.oneof(scalar, byKey, optional(scalar), list(byKey));
  const object = fc.tuple(shape(["./", ""], depth - 1), path).map((
    [[source, data], start],
  ) => [at(source, start + name), data]);
  const item = fc.oneof(
    shape(["./", "", `/${name}/`], depth - 1),
    field(name, ["./"], 0).filter(([source]) => !source.endsWith(".optional()")),
  );
  return fc.oneof(field(name, from, 0), object, optional(object), list(item));
}

function shape(from, depth) {
  return fc.tuple(...["a", "b", "c"].map((key) => field(key + depth, from, depth))).map((fields) => {
    const keys = ["a", "b", "c"].map((key) => key + depth);
    const data = fc.tuple(...fields.map(([, each]) => each)).map((values) =>
      Object.fromEntries(keys.map((key, i) => [key, values[i]]))
    );
    return [`x.object({ ${fields.map(([source], i) => `${keys[i]}: ${source}`).join(", ")} })`, data];
  });
}

const tops = fc.oneof(
  fc.tuple(shape(["./", "/", "", "/top/"], 2), pick({ rootElement: "top" })),
  fc.tuple(
    shape(["./", "", "/top/"], 2).map(([source, data]) => [`${source}.xpath("/top")`, data]),
    pick({}, { rootElement: "top" }),
  ),
  fc.tuple(
    field("only", ["/top/"], 2).filter(([source]) => source.includes("/top/")),
    pick({}, { rootElement: "top" }),
  ),
);

describe("a schema of plain paths", () => {
  it("reads back what it wrote", () => {
    const cases = tops.chain(([[source, data], options]) => fc.tuple(pick(source), data, pick(options), fc.boolean()));
    fc.assert(
      fc.property(cases, ([source, data, options, prettyPrint]) => {
        const schema = new Function("x", `return ${source}`)(x);
        const xml = schema.writeSync(data, { ...options, prettyPrint });
        assertEquals(schema.parseSync(xml), data, xml);
      }),
      RUNS,
    );
  });

  it("reads back what it wrote, or refuses, where its fields overlap", () => {
    const path = fc.tuple(pick("./", "./p/", "./p[@k='a']/", "./q/"), pick("a", "b", "b[@k='a']", "a/@k", "@j"));
    const one = path.map((parts) => [`x.string("${parts.join("")}")`, pick("x", "y")]);
    const many = path.filter(([, last]) => last !== "@j")
      .map((parts) => [`x.string().array("${parts.join("")}")`, pick(["x"], ["x", "y"])]);
    const flattened = fc.oneof(one, many).map((
      [source, data],
    ) => [`x.object({ a: ${source} })`, data.map((a) => ({ a }))]);
    const cases = fc.array(fc.oneof(one, many, flattened), { minLength: 2, maxLength: 4 }).chain((fields) =>
      fc.tuple(
        pick(fields.map(([source], i) => `f${i}: ${source}`).join(", ")),
        fc.tuple(...fields.map(([, data]) => data)),
      )
    );
    const outcomes = { written: 0, refused: 0 };
    fc.assert(
      fc.property(cases, ([fields, values]) => {
        const schema = new Function("x", `return x.object({ ${fields} }, "/top")`)(x);
        const data = Object.fromEntries(values.map((value, i) => [`f${i}`, value]));
        let xml;
        try {
          xml = schema.writeSync(data);
        } catch (error) {
          outcomes.refused++;
          return void assertInstanceOf(error, XmlWriteError);
        }
        outcomes.written++;
        assertEquals(schema.parseSync(xml), data, xml);
      }),
      RUNS,
    );
    assert(outcomes.written > RUNS.numRuns / 4 && outcomes.refused > RUNS.numRuns / 10, JSON.stringify(outcomes));
  });
});
