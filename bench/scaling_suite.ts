/** Ten times the input should take about ten times as long, whatever it is made of. */
import {
  addAttributeEvent,
  addElement,
  emptyXmlEvents,
  type XmlEvents,
  type XmlReadOptions,
  xmlScanner,
  xpath,
} from "../mod.ts";
import { xylem } from "../tests/cli/support.ts";
import { editXml } from "../src/edit/mod.ts";
import { cut, generate, SHAPES } from "./harness/documents.ts";
import type { Growth, Suite } from "./harness/suite.ts";
import { pullSync, scanAll } from "./reader/xylem.ts";

type Case = Growth["cases"][string];

/** Linear work grows 10 times, plus a little for CPU caches and garbage collection. Quadratic work grows 100 times. */
const AT_MOST = 20;
const ignore = () => {};

function times(count: number, part: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => part(index)).join("");
}

function reading(xml: (scale: number) => string, options?: XmlReadOptions, read = scanAll, chunkSize = 64 << 10): Case {
  return (scale) => {
    const bytes = new TextEncoder().encode(xml(scale));
    return () => read(cut(bytes, chunkSize), ignore, options);
  };
}

/** One token of 1,000 or 10,000 chunks. */
function token(before: string, filler: string, after: string): Case {
  return reading((scale) => before + filler.repeat(scale * 1e6 / filler.length) + after, {}, scanAll, 1000);
}

/** A root with 100,000 or 1,000,000 parts. */
function many(part: (index: number) => string, read = scanAll): Case {
  return reading((scale) => `<r>${times(scale * 1e5, part)}</r>`, {}, read);
}

/** Sets up 20,000 or 200,000 handlers, and scans a tiny document with them. */
function handlers(add: (events: XmlEvents, index: number) => unknown): Case {
  return (scale) => () => {
    const events = emptyXmlEvents();
    for (let index = 0; index < scale * 2e4; index++) add(events, index);
    xmlScanner('<r a1="v"><e1 a="v">text</e1></r>', events);
  };
}

function command(name: string, input: (scale: number) => string, status: number): Case {
  return (scale) => {
    const text = input(scale);
    return async () => {
      const result = await xylem(name, text);
      if (result.status !== status) throw new Error(`xylem ${name} ended with ${result.status}`);
    };
  };
}

/** "Aa" and "BB" collide under the usual multiply-by-31 hash, and so do all names of one length made of them. */
function collidingName(index: number): string {
  return index.toString(2).padStart(20, "0").replaceAll("0", "Aa").replaceAll("1", "BB");
}

const nested = (count: number, start: (index: number) => string) => times(count, start) + "</a>".repeat(count);
const wide = (count: number, attribute: (index: number) => string) => `<r xmlns:p="u"${times(count, attribute)}/>`;
const RAISED = { maxDepth: 1e6, maxAttributes: 1e6 };

/** Removes 15,000 or 150,000 siblings of one line, with a call for each. */
function removing(order: <T>(nodes: T[]) => T[]): Case {
  return (scale) => () => {
    const editor = editXml(`<r>\n${"<a/> ".repeat(scale * 15_000)}\n</r>`);
    for (const node of order(xpath.nodes(editor.document, "//a"))) editor.remove(node);
  };
}

export default [
  {
    kind: "growth",
    name: "ordinary documents",
    atMost: AT_MOST,
    cases: {
      "scanner": reading((scale) => generate(SHAPES.records, scale * 1e6)),
      "sync": reading((scale) => generate(SHAPES.records, scale * 1e6), {}, pullSync),
    },
  },
  {
    kind: "growth",
    name: "one token over thousands of chunks",
    atMost: AT_MOST,
    cases: {
      "text": token("<r>", "text ", "</r>"),
      "text of references": token("<r>", "&lt;\r\n", "</r>"),
      "attribute value": token('<r a="', "a>b' ", '"/>'),
      "name": token("<", "n", "/>"),
      "space in a tag": token("<r", " ", "/>"),
      "character reference": token("<r>&#", "0", "65;</r>"),
      "comment": token("<r><!--", "-> <a", "--></r>"),
      "CDATA": token("<r><![CDATA[", "]] ><", "]]></r>"),
      "instruction": token("<r><?p ", "? > <", "?></r>"),
      "declaration": token('<?xml version="1.0"', " ", "?><r/>"),
      "DOCTYPE": token("<!DOCTYPE r [", "<!ENTITY e ']>'><!-- ]> -->", "]><r/>"),
      "DOCTYPE that expands entities": reading(
        (s) =>
          `<!DOCTYPE r [<!ENTITY % p "${"<?p?>".repeat(100)}">${"%p;".repeat(s * 100)}${
            "<!---->".repeat(s * 100)
          }]><r/>`,
        {},
        scanAll,
        1,
      ),
      "space after the root": reading((s) => `<r/>${" ".repeat(s * 1e6)}`, { maxTokenLength: 100 }),
      "line ends": token("<r>", "\r", "</r>"),
      "text between comments": token("<r>", "text<!---->", "</r>"),
    },
  },
  {
    kind: "growth",
    name: "up to a million distinct names",
    atMost: AT_MOST,
    cases: {
      "elements": many((i) => `<e${i}/>`),
      "elements, sync": many((i) => `<e${i}/>`, pullSync),
      "colliding elements": many((i) => `<${collidingName(i)}/>`),
      "attributes": many((i) => `<e a${i}=""/>`),
      "prefixes": many((i) => `<p${i}:e xmlns:p${i}="urn:${i}"/>`, pullSync),
      "nested prefixes": reading((s) => nested(s * 5e4, (i) => `<a xmlns:p${i}="u" p0:b="">`), RAISED, pullSync),
      "one prefix again and again, among many": reading(
        (s) => `<r${times(s * 5e3, (i) => ` xmlns:p${i}="u${i}"`)}>${'<a xmlns:z="u"/>'.repeat(s * 2e4)}</r>`,
        RAISED,
      ),
      "attributes of one element": reading((s) => wide(s * 2e4, (i) => ` p:a${i}=""`), RAISED, pullSync),
      "declared entities": reading((s) =>
        `<!DOCTYPE r [${times(s * 2e4, (i) => `<!ENTITY e${i} "v">`)}]><r>${times(s * 2e4, (i) => `&e${i};`)}</r>`
      ),
      "declared attributes": reading((s) =>
        `<!DOCTYPE r [<!ATTLIST e${times(s * 1e4, (i) => ` a${i} ID #IMPLIED`)}>]><r>${"<e/>".repeat(s * 1e4)}</r>`
      ),
      "warnings": reading(
        (s) => `<r>${times(s * 2e4, (i) => `&e${i}; `)}</r>`,
        { lenient: true, onWarning: ignore },
      ),
      "levels under //a//a": (scale) => {
        const xml = nested(scale * 1e5, () => "<a>");
        const events = emptyXmlEvents();
        addElement(events, "//a//a").tagopen = ignore;
        return () => xmlScanner(xml, events, RAISED);
      },
    },
  },
  {
    kind: "growth",
    name: "the command on odd input",
    atMost: AT_MOST,
    cases: {
      "from-json, bad JSON with line breaks": command("from-json", (s) => `{"a":"b"${"\n".repeat(s * 2e5)}!`, 1),
      "infer, a name of capitals": command(
        "infer",
        (s) => `<${"A".repeat(s * 2e5)} k="1"><b/></${"A".repeat(s * 2e5)}>`,
        0,
      ),
    },
  },
  {
    kind: "growth",
    name: "thousands of handlers",
    atMost: AT_MOST,
    cases: {
      "attributes of one element": handlers((events, i) => addAttributeEvent(events, "r", `a${i}`, ignore)),
      "children of one element": handlers((events, i) => addElement(events, `r/e${i}`).text = ignore),
      "children with an attribute each": handlers((events, i) => addAttributeEvent(events, `r/e${i}`, "a", ignore)),
    },
  },
  {
    kind: "growth",
    name: "removing the siblings of one line",
    atMost: AT_MOST,
    cases: { "the first first": removing((nodes) => nodes), "the last first": removing((nodes) => nodes.toReversed()) },
  },
] satisfies Suite;
