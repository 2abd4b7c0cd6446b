/**
 * Random documents and XPaths over a few names, so that most paths find something. Each element has a number of its own
 * in the attribute `n`, by which the routes say what they selected.
 */
import fc from "fast-check";

const pick = fc.constantFrom;
const joined = (...parts) => fc.tuple(...parts).map((strings) => strings.join(""));
const several = (part, maxLength) => fc.array(part, { maxLength }).map((strings) => strings.join(""));
const sometimes = (part) => fc.oneof({ weight: 2, arbitrary: fc.constant("") }, part);

export const XSI = "http://www.w3.org/2001/XMLSchema-instance";

const WORDS = [
  "1",
  "2",
  "x",
  " ",
  "\n  ",
  "\r\n",
  "é😀",
  "&amp;",
  "&lt;",
  ">",
  "&#13;",
  "&#x9;",
  "&e;",
  "t:A",
  "p:a q:b",
];
const OTHERS = ["<![CDATA[<&1]]>", "<![CDATA[]]>", "<!--c-->", "<?pi d?>"];
const value = several(pick(...WORDS), 2);

const attributes = joined(
  sometimes(pick(' xmlns="urn:d"', ' xmlns=""', ' xmlns="urn:p"')),
  sometimes(pick(' xmlns:p="urn:other"', ' xmlns:q="urn:p"', ' xmlns:t="urn:t2"')),
  sometimes(value.map((text) => ` k="${text}"`)),
  sometimes(pick(" k2='1'", ' p:k="2"', ' i:type="t:A"', ' i:type="Plain"', ' xml:lang="en"', ' test="t:a/q:b[1]"')),
);

function content(depth) {
  const text = pick(...WORDS, ...OTHERS);
  if (depth === 0) return several(text, 3);
  const element = fc.tuple(pick("a", "a", "b", "b", "p:a", "q:b"), attributes, fc.option(content(depth - 1)))
    .map(([name, list, inner]) => `<${name} n="#"${list}${inner === null ? "/>" : `>${inner}</${name}>`}`);
  return several(fc.oneof({ weight: 3, arbitrary: element }, text), 4);
}

export const documents = fc.tuple(sometimes(pick(' xmlns="urn:d"')), content(3)).map(([declaration, inner]) => {
  const prefixes = `xmlns:p="urn:p" xmlns:q="urn:q" xmlns:t="urn:t" xmlns:i="${XSI}"`;
  let count = 0;
  return `<!DOCTYPE r [<!ENTITY e "e&#38;#38;">]>\n<r n="#"${declaration} ${prefixes}>${inner}</r>`
    .replaceAll('n="#"', () => `n="${count++}"`);
});

/** Undefined matches names as they are written. */
export const namespaceOptions = pick(undefined, { p: "urn:p", q: "urn:q" }, {
  "": "urn:d",
  p: "urn:other",
  q: "urn:p",
});

const name = pick("a", "a", "b", "*", "p:a", "q:*", "*:b");
const path = (step) => joined(pick("/r/", "/*/", "//", "//"), step, sometimes(joined(pick("/", "//"), step)));

/** Paths to elements that the scanner takes too. */
export const plainPaths = path(name);

const PREDICATES = [
  ...["[@k]", "[@k = 1]", "[not(@k2)]", "[1]", "[2]", "[position() > 1]", "[@k][1]", "[lang('en')]"],
  ...["[b]", "[. = 1]", "[contains(., 'x')]", "[count(*) > 1]", "[.//a]", "[text()]", "[b][1]"],
  ...["[last()]", "[position() < last()]", "[b][last() - 1]", "[last()][@k]", "[last() div 2]"],
  ...["[../@k]", "[preceding-sibling::a]", "[/r/b]"],
];
const filtered = path(joined(name, fc.oneof(fc.constant(""), pick(...PREDICATES))));

/** XPaths to elements, of which some stream and some need the whole document. */
export const xpaths = fc.oneof(
  { weight: 8, arbitrary: filtered },
  joined(filtered, fc.constant(" | "), filtered),
  filtered.map((each) => `(${each})[1]`),
);
