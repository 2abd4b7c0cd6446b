/** Random documents, selectors and schemas for reading. */
import fc from "fast-check";
import { x, xs } from "../../converter.ts";

export const RUNS = { seed: Number(Deno.env.get("SEED") ?? 6), numRuns: Number(Deno.env.get("RUNS") ?? 700) };
export const pick = (...values) => fc.constantFrom(...values);
export const often = (weight, arbitrary) => ({ weight, arbitrary });
const joined = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength, size: "max" }).map((parts) => parts.join(""));

// There are few names, so that paths match often, and matches are often nested in one another.
const name = fc.oneof(often(8, pick("a", "b")), often(2, pick("c", "p:a", "q:a", "A")));
const attributes = fc.subarray([' k="1"', ' a="x"', ' p:k="2"', ' xmlns:q="urn:p"', ' xml:lang="de"']).map((all) =>
  all.join("")
);
const text = pick("1", "2", "x", " 7 ", "\n", "&lt;", "<![CDATA[3]]>", "<![CDATA[]]>", "<!--n-->", "<?i j?>");

const NIL = ' xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"';

function element(depth) {
  const content = depth === 0 ? joined(text, 2) : joined(fc.oneof(often(3, element(depth - 1)), often(1, text)), 4);
  return fc.tuple(name, attributes, pick("", "", "", ' xmlns:p="urn:p"', "\n", NIL), fc.oneof(content, content, text))
    .map(([tag, list, more, inside]) => `<${tag}${list}${more}>${inside}</${tag}>`);
}
export const rootElements = element(3);
export const documents = fc.tuple(element(3), joined(fc.oneof(element(1), text), 1)).map((parts) => parts.join(""));

const predicate = pick(
  ...[
    "[@k]",
    "[@k='1']",
    "[@a!='y']",
    "[not(@a) or @k]",
    "[1]",
    "[2]",
    "[@k][2]",
    "[position() mod 2 = 1]",
    "[@*='2']",
  ],
  ...[
    "[local-name()='a']",
    "[self::a]",
    "[@k=1]",
    "[b]",
    "[.='1']",
    "[last()]",
    "[position() < last()]",
    "[b][last() - 1]",
    "[b][1]",
    "[1][a]",
    "[lang('de')]",
  ],
  ...["[@k=/a/@k]", "[../@k]", "[count(@*)]"],
);
const step = fc.tuple(
  fc.oneof(often(6, name), often(2, pick("*", "*", "p:*", "descendant::a"))),
  fc.option(predicate, { freq: 2, nil: "" }),
  fc.boolean(),
)
  .map(([test, filter, keep]) => test + (keep ? filter : ""));
const ending = fc.oneof(
  often(12, pick("")),
  often(5, pick("/@k", "/@*", "/@p:k", "//@a", "/text()", "//text()")),
  often(1, pick("/..", "/node()", "/comment()", "/text()[2]", "/following-sibling::*", "/namespace::p")),
);
const path = fc.oneof(
  often(
    8,
    fc.tuple(
      pick("", "", "./", ".//", ".//", "/", "//"),
      step,
      fc.oneof(pick(""), pick(""), fc.tuple(pick("/", "//"), step).map((p) => p.join(""))),
      ending,
    )
      .map((parts) => parts.join("")),
  ),
  often(1, pick(".", "@k", "@*", "text()", ".//text()", ".//@k", "/@k", "../@k")),
);
export const nodes = fc.oneof(often(7, path), often(1, fc.tuple(path, path).map((both) => both.join(" | "))));
const value = fc.oneof(
  often(9, nodes),
  often(1, fc.tuple(pick("count", "count", "name", "sum"), nodes).map(([f, p]) => `${f}(${p})`)),
);

// Schemas are made as source text, so that a failure can be read and run.
const quoted = (arbitrary) => fc.oneof(often(5, arbitrary.map(JSON.stringify)), often(1, pick("undefined")));
const effect = pick("", "", "", "", ".optional()", ".default(9)", ".transform((v) => [v])", ".catch(0)");
const nullable = (arbitrary) => fc.tuple(arbitrary, pick("", "", "", ".nullable()")).map((parts) => parts.join(""));
const scalar = fc.oneof(
  often(
    8,
    fc.tuple(pick("string", "string", "string", "string", "number"), quoted(value)).map(([kind, p]) =>
      `x.${kind}(${p})`
    ),
  ),
  often(1, quoted(nodes).map((p) => `x.raw(${p})`)),
);
export function schema(depth) {
  if (depth === 0) return fc.tuple(nullable(scalar), effect).map((parts) => parts.join(""));
  const inner = schema(depth - 1);
  const object = fc.tuple(
    inner,
    inner,
    fc.oneof(quoted(nodes), pick("undefined", "undefined", "undefined", "{ strict: true }")),
  )
    .map(([a, k, options]) => `x.object({ a: ${a}, k: ${k} }, ${options})`);
  const by = pick(undefined, undefined, undefined, "@k", "b");
  const choice = fc.tuple(
    inner,
    inner,
    by,
    pick("", "", ', "#text": x.string()'),
    fc.oneof(quoted(nodes), pick("undefined")),
  )
    .map(([one, other, by, text, xpath]) => {
      const [a, b] = by ? ['"1"', '""'] : ["a", "b"];
      return `x.choice({ ${a}: ${one}, ${b}: ${other}${text} }, { by: ${JSON.stringify(by)}, xpath: ${xpath} })`;
    });
  const record = fc.tuple(pick("@k", "name()", "b"), inner, quoted(nodes)).map(([key, each, p]) =>
    `x.record("${key}", ${each}, ${p})`
  );
  const array = fc.tuple(fc.oneof(inner, object, nullable(choice), pick("x.string()")), quoted(nodes)).map((
    [item, p],
  ) => `x.array(${item}, ${p})`);
  return fc.tuple(fc.oneof(scalar, nullable(object), array, array, nullable(choice), record), effect).map((parts) =>
    parts.join("")
  );
}
const recursive = fc.tuple(schema(0), step, pick("", ".//"), pick("array", "optional")).map(([leaf, next, axis, how]) =>
  `((node) => node = x.object({ k: ${leaf}, a: x.lazy(() => node).${how}().xpath(${
    JSON.stringify(`./${axis}${next}`)
  }) }))()`
);
export const schemas = fc.oneof(often(4, schema(1)), often(4, schema(2)), often(1, recursive));

/** Selectors that read outside their item, such as `../@k`, and some that only seem to. */
export const climbing = fc.tuple(
  pick("../", "../", "../../", "/a/", "/*/", "parent::a/", "../parent::b/", "ancestor::a/", "ancestor::b[1]/"),
  fc.oneof(step, pick("@k", "@a", "text()", ".//b", "a/@k", "b/text()", "*/b")),
  pick("#", "#", "#", "concat(#, @k)", "# + 1", "not(#)", "# = 1", "b[@k = string(../#)]", "name(#)", "count(#)"),
).map(([up, down, use]) => use.replace("#", up + down));

export function build(source) {
  return new Function("x", "xs", `return ${source}`)(x, xs);
}
