/** Random documents and well-typed expressions over the same few names, so that most expressions find something. */
import fc from "fast-check";

type Text = fc.Arbitrary<string>;

const pick = (...choices: string[]) => fc.constantFrom(...choices);
const joined = (...parts: (Text | string)[]) =>
  fc.tuple(...parts.map((part) => typeof part === "string" ? fc.constant(part) : part)).map((list) => list.join(""));
const several = (part: Text, minLength: number, maxLength: number, between = "") =>
  fc.array(part, { minLength, maxLength }).map((list) => list.join(between));
const often = (weight: number, arbitrary: Text) => ({ weight, arbitrary });
const call = (name: Text | string, ...args: Text[]) =>
  joined(name, "(", fc.tuple(...args).map((list) => list.join(", ")), ")");

export const NAMESPACES = { p: "urn:p", q: "urn:q" };

const value = pick("1", "2", "3", " 2 ", "-1.5", "0", "x", "x y", "é🌲", "k1");
const attributes = fc.uniqueArray(pick("x", "y", "p:x", "xml:lang", "xmlns:q"), { maxLength: 3 }).chain((names) =>
  joined(...names.map((name) => {
    const values = name === "xml:lang"
      ? pick("en", "EN-gb", "de")
      : name === "xmlns:q"
      ? pick("urn:p", "urn:r")
      : value;
    return joined(` ${name}="`, values, '"');
  }))
);

function content(depth: number): Text {
  const leaf = fc.oneof(often(3, value), pick("<!--2-->", "<?a 1?>", "<?t?>", "<![CDATA[1]]>", "&#50;"));
  if (depth === 0) return several(leaf, 0, 1);
  const element = fc.tuple(pick("a", "a", "b", "b", "p:a", "q:a"), attributes, content(depth - 1))
    .map(([name, list, inner]) => `<${name}${list}>${inner}</${name}>`);
  return several(fc.oneof(often(3, element), leaf), depth > 2 ? 2 : 0, 4);
}

export const documents: Text = joined('<a xmlns:p="urn:p" xmlns:q="urn:q">', content(4), "</a>");

const AXES = ["ancestor", "ancestor-or-self", "child", "descendant", "descendant-or-self", "parent", "self"]
  .concat("following-sibling", "preceding-sibling", "following", "preceding");
const test = pick("*", "*", "node()", "node()", "a", "a", "b", "p:a", "p:*", "q:a", "text()", "text()");
const rareTest = pick("comment()", "processing-instruction()", "processing-instruction('a')");
const comparator = pick(" = ", " = ", " != ", " < ", " <= ", " > ", " >= ");

interface Level {
  nodes: Text;
  number: Text;
  string: Text;
  boolean: Text;
}

function level(inner: Level): Level {
  const any = fc.oneof(often(2, inner.nodes), inner.number, inner.string, inner.boolean);
  // libxml2 writes a number with 15 digits and may use an exponent, so only counts are converted to strings.
  const text = fc.oneof(often(2, inner.nodes), often(2, inner.string), inner.boolean, call("count", inner.nodes));
  const position = pick(
    "1",
    "1",
    "2",
    "last()",
    "last() - 1",
    "position() < 3",
    "position() > 1",
    "position() = last()",
  );
  const predicate = joined("[", fc.oneof(position, any), "]");
  const predicates = fc.oneof(often(2, pick("")), several(predicate, 1, 2));
  const step = fc.oneof(
    often(6, joined(pick(...AXES), "::", fc.oneof(often(8, test), rareTest), predicates)),
    often(3, joined(test, predicates)),
    pick(".", "..", "namespace::p/..", "namespace::*[. = 'urn:r']/ancestor::*[1]", "@*/..", "@x/preceding::*"),
  );
  const steps = joined(step, several(joined(pick("/", "/", "//"), step), 0, 2));
  const path = joined(pick("", "", "//", "//", "/a/"), steps);
  const branches = joined("(", several(path, 1, 3, " | "), ")");
  const elements = fc.oneof(often(4, path), joined(branches, predicates), joined(branches, predicates, "/", steps));
  // libxml2 leaves an element's children out of its attributes' following axis, so attributes only end a path.
  const ending = joined(elements, "/", pick("@*", "@x", "@p:x", "@*[1]", "@*[. > 1]"));
  return {
    nodes: fc.oneof(often(4, elements), ending, joined("(", ending, " | ", path, ")")),
    number: fc.oneof(
      joined("(", any, pick(" + ", " - ", " * ", " div ", " mod "), any, ")"),
      call(pick("count", "sum"), inner.nodes),
      call(pick("number", "floor", "ceiling", "round", "-"), any),
      call("string-length", text),
      inner.number,
    ),
    string: fc.oneof(
      call(pick("string", "normalize-space"), text),
      call(pick("name", "local-name", "namespace-uri"), inner.nodes),
      call(pick("concat", "substring-before", "substring-after"), text, text),
      call("substring", text, inner.number),
      call("substring", text, inner.number, inner.number),
      call("translate", text, text, text),
    ),
    boolean: fc.oneof(
      often(5, joined("(", any, comparator, any, ")")),
      joined("(", any, pick(" and ", " or "), any, ")"),
      call(pick("not", "boolean"), any),
      call(pick("contains", "starts-with"), text, text),
    ),
  };
}

const levels: Level[] = [{
  nodes: pick(".", "..", "*", "a", "b", "@x", "@*", "text()", "//b", "//@y", "following-sibling::*", "preceding::a"),
  number: pick("0", "1", "2", "1.5", "-1", "(0 div 0)", "(1 div 0)", "number()", "count(namespace::*)"),
  string: fc.oneof(value.map((text) => `'${text}'`), pick("''", "name()", "string()")),
  boolean: pick("true()", "false()", "lang('en')"),
}];
for (let depth = 0; depth < 2; depth++) levels.push(level(levels[depth]));

export const expressions: Text = fc.oneof(
  ...levels.slice(1).flatMap(({ nodes, number, string, boolean }) => [often(4, nodes), number, string, boolean]),
);
