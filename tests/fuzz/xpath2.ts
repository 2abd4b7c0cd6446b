/** Fuzzes XPath 2.0: whatever the text, it gives a value or an `XPathError` with a place and one of the W3C's codes. */
import fc from "fast-check";
import { parseXml } from "../../mod.ts";
import { standardNames } from "../../src/xpath2/functions/library.ts";
import { xpath2, XPathError } from "../../src/xpath2/mod.ts";

const DOCUMENT = parseXml(`<a x="1" xmlns:p="urn:p"><b>2</b><b y="z">2024-01-01</b><!--c--><?d e?><p:c/></a>`);
const words = (list: string) => fc.constantFrom(...list.split(" "));
const leaf = words(
  `0 1 -2 2.5 1e3 99999999999999999999 '' 'a' '1' '(a|b)+\\1' 'P1D' '2024-01-01' () . .. a b //b //@* //node() $v ` +
    `true() last() position() xs:date('2024-02-29') xs:time('12:00:00Z') xs:dayTimeDuration('PT1.5S') xs:float('NaN') ` +
    `xs:yearMonthDuration('P1M') xs:QName('xs:a') xs:hexBinary('0F') xs:byte(3) xs:anyURI('a') namespace::* current()`,
);
const operator = words(", or and = != < >= eq lt is << to + - * div idiv mod | intersect except / //");
const type = words(
  "xs:string xs:integer? xs:decimal xs:double xs:boolean xs:date xs:dateTime xs:duration xs:gYear xs:QName xs:token " +
    "xs:base64Binary xs:untypedAtomic item()* node()+ element(b) attribute(*,xs:anyType) document-node(element())",
);
const name = fc.oneof(
  fc.constantFrom(...standardNames()),
  words("year-from-date adjust-time-to-timezone xs:decimal xs:time"),
);
const spaced = (...parts: (fc.Arbitrary<string> | string)[]) =>
  fc.tuple(...parts.map((part) => typeof part === "string" ? fc.constant(part) : part)).map((list) => list.join(" "));

const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const inner = tie("expression");
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: "max" },
      { arbitrary: leaf, weight: 4 },
      { arbitrary: spaced("(", inner, operator, inner, ")"), weight: 3 },
      { arbitrary: spaced(name, "(", fc.array(inner, { maxLength: 3 }).map(String), ")"), weight: 3 },
      spaced(inner, "[", inner, "]"),
      spaced("(", inner, fc.constantFrom("cast as", "castable as", "treat as", "instance of"), type, ")"),
      spaced("( for $v in", inner, "return", inner, ")"),
      spaced("(", words("some every"), "$v in", inner, "satisfies", inner, ")"),
      spaced("( if (", inner, ") then", inner, "else", inner, ")"),
    ),
  };
});

const splinter = fc.constantFrom(
  "",
  "(",
  ")",
  "[",
  "'",
  '"',
  "(:",
  ":)",
  "::",
  ":",
  "$",
  "@",
  "*",
  "/",
  ".",
  "e",
  "\\",
  "{",
  "\ud800",
);
const damaged = fc.tuple(expression, fc.nat(), fc.nat(3), splinter)
  .map(([text, at, cut, put]) => text.slice(0, at % text.length) + put + text.slice(at % text.length + cut));

export function expressionsOf(seed: number, count: number): string[] {
  return fc.sample(fc.noBias(fc.oneof(expression, damaged)), { seed, numRuns: count });
}

export function checkExpression(source: string): { outcome: string; difference?: string } {
  let outcome = "";
  for (const [context, compatible] of [[undefined, false], [DOCUMENT.root, true], [DOCUMENT.root, false]] as const) {
    try {
      const items: unknown[] = xpath2(context, source, { compatible, variables: { v: [1, "a"] } });
      if (items.includes(undefined)) return { outcome: "XPath hole", difference: "An item is undefined" };
      outcome = "XPath value";
    } catch (error) {
      const isPlaced = error instanceof XPathError && error.position <= source.length;
      // Only error() can choose a code of its own.
      if (!isPlaced || !(/^[A-Z]{4}\d{4}$/.test(error.code) || source.includes("error")) || error.cause) throw error;
      outcome = "XPath error";
    }
  }
  return { outcome };
}
