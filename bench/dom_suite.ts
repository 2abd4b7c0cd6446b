/** The DOM: speed and memory beside xmldom and the package `xpath`, and growth with the number of nodes. */
import * as xmldom from "@xmldom/xmldom";
import xpath from "xpath";
import * as xylem from "../src/dom/mod.ts";
import { generate, SHAPES, textDocument } from "./harness/documents.ts";
import type { Contender, Suite } from "./harness/suite.ts";

type Dom = typeof xylem;
const XMLDOM = xmldom as unknown as Dom;

/** Small, because xmldom and `xpath` take seconds for each megabyte. */
const DOCUMENTS = [
  textDocument("records", () => generate(SHAPES.records, 200_000)),
];
const QUERY = "count(//*[not(*) or @*[1] = '1'])";
/**
 * `xpath` sorts the nodes of a step that has a predicate, which takes it seconds for a few thousand siblings. With
 * `self::` there is nothing to sort, so this is its best case. The path is relative, so Xylem keeps no result.
 */
const QUERY_WITHOUT_SORTING = "count(.//*/self::*[@* = '1' or text() = '1'])";
const RELATIVE_QUERIES = [
  "b",
  "../@k",
  "following-sibling::a[1]/b",
  "following-sibling::a/b",
  "following-sibling::a[b][1]",
  "preceding-sibling::a[@k][1]",
  "following::b[1]",
  "preceding::b[1]",
  "../a[@k][1]",
  "../a[last()]",
  "../text()[1]",
];

const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
const parse = (dom: Dom, xml: string) => new dom.DOMParser().parseFromString(xml, "text/xml");

/** Reads the name and the value of every node under the root element, attributes included. */
function visit(node: xylem.Node): number {
  let sum = node.nodeName.length + (node.nodeValue?.length ?? 0);
  if (node.nodeType !== 1) return sum;
  const { attributes } = node as xylem.Element;
  for (let index = 0; index < attributes.length; index++) {
    sum += attributes[index].name.length + attributes[index].value.length;
  }
  for (let child = node.firstChild; child !== null; child = child.nextSibling) {
    sum += visit(child);
  }
  return sum;
}

const visiting = (dom: Dom): Contender => (bytes) => {
  const xml = decode(bytes);
  return () => visit(parse(dom, xml).documentElement!);
};

/** Content that is still as it was parsed is written and copied from its source, which is quicker. */
function changeAll(root: xylem.Element): void {
  for (const element of [...root.getElementsByTagName("*")]) {
    element.appendChild(new xylem.Text()).remove();
  }
}

const serialising = (dom: Dom, isChanged: boolean): Contender => (bytes) => {
  const root = parse(dom, decode(bytes)).documentElement!;
  if (isChanged) changeAll(root);
  // Reading a character makes the engine join the pieces of the string, as any use of it would.
  const run = () => {
    const xml = new dom.XMLSerializer().serializeToString(root);
    return xml.charCodeAt(xml.length >> 1) && xml;
  };
  return {
    run,
    verify: () => visit(parse(xylem, run() as string).documentElement!),
  };
};

/** A change before each query keeps Xylem from using its parsed tree, or anything that it has cached. */
const querying = (query: string, change?: "root" | "all"): Contender => (bytes) => {
  const document = parse(xylem, decode(bytes));
  if (change === "all") changeAll(document.documentElement!);
  return () => {
    if (change) {
      document.documentElement!.appendChild(document.createComment(""))
        .remove();
    }
    return document.evaluate(query, document).numberValue;
  };
};

const selecting = (query: string): Contender => (bytes) => {
  const document = parse(XMLDOM, decode(bytes));
  return () => xpath.select(query, document as never);
};

/** Each case gets a new root with 10,000 records, or 100,000. */
function onRecords(
  cases: Record<
    string,
    (root: xylem.Element, document: xylem.Document, count: number) => unknown
  >,
) {
  return Object.fromEntries(
    Object.entries(cases).map(([name, work]) => [name, (scale: number) => {
      const xml = `<r k="1">${"<a><b>1</b></a> ".repeat(scale * 10_000)}</r>`;
      return () => {
        const document = parse(xylem, xml);
        return void work(document.documentElement!, document, scale * 10_000);
      };
    }]),
  );
}

function queryingAfterChanges(expression: string) {
  return (root: xylem.Element, document: xylem.Document) => {
    for (const record of root.children) {
      record.setAttribute("k", "2");
      document.evaluate(
        expression,
        record,
        null,
        xylem.XPathResult.STRING_TYPE,
      );
    }
  };
}

export default [
  {
    kind: "comparison",
    name: "parse and visit",
    documents: DOCUMENTS,
    takesFolder: true,
    contenders: { dom: visiting(xylem), xmldom: visiting(XMLDOM) },
    ratios: [{ contender: "dom", peer: "xmldom", atLeast: 10 }],
  },
  {
    kind: "comparison",
    name: "serialise",
    documents: DOCUMENTS,
    takesFolder: true,
    contenders: {
      "dom": serialising(xylem, false),
      "dom all changed": serialising(xylem, true),
      "xmldom": serialising(XMLDOM, false),
    },
    ratios: [{ contender: "dom", peer: "xmldom", atLeast: 4 }, {
      contender: "dom all changed",
      peer: "xmldom",
    }],
  },
  {
    kind: "comparison",
    name: "query after a change",
    documents: DOCUMENTS,
    contenders: { dom: querying(QUERY, "root"), xpath: selecting(QUERY) },
    ratios: [{ contender: "dom", peer: "xpath", atLeast: 10 }],
  },
  {
    kind: "comparison",
    name: "query that xpath need not sort",
    documents: DOCUMENTS,
    takesFolder: true,
    contenders: {
      "dom": querying(QUERY_WITHOUT_SORTING),
      "dom after a change": querying(QUERY_WITHOUT_SORTING, "root"),
      "dom all changed": querying(QUERY_WITHOUT_SORTING, "all"),
      "xpath": selecting(QUERY_WITHOUT_SORTING),
    },
    ratios: [
      { contender: "dom", peer: "xpath", atLeast: 10 },
      { contender: "dom after a change", peer: "xpath", atLeast: 10 },
      { contender: "dom all changed", peer: "xpath" },
    ],
  },
  {
    kind: "footprint",
    name: "memory held",
    documents: DOCUMENTS,
    takesFolder: true,
    cases: {
      "dom": (bytes) => parse(xylem, decode(bytes)),
      "dom visited": (bytes) => [parse(xylem, decode(bytes))].filter((document) => visit(document.documentElement!)),
      "xmldom": (bytes) => parse(XMLDOM, decode(bytes)),
    },
  },
  {
    kind: "growth",
    name: "growth from 10,000 records to 100,000",
    // Linear work grows 10 times, and more where only the larger run has garbage to collect. Quadratic work grows 100.
    atMost: 30,
    cases: onRecords({
      "append, and read the last": (root, document, count) => {
        const list = root.getElementsByTagName("a");
        while (list.length < 2 * count) {
          list[list.length - 1].after(document.createElement("a"));
        }
      },
      "append ever deeper": (root, document, count) => {
        while (count-- > 0) {
          root = root.appendChild(document.createElement("a"));
        }
      },
      "remove the first child": (root) => {
        while (root.childNodes.length > 0) root.removeChild(root.childNodes[0]);
      },
      "remove the first of a list": (root) => {
        for (const list = root.getElementsByTagName("a"); list.length > 0;) {
          list[0].remove();
        }
      },
      "remove a list backwards": (root) => {
        for (
          let list = root.getElementsByTagName("b"), index = list.length;
          index-- > 0;
        ) list[index].remove();
      },
      "change each by index": (root) => {
        for (
          let index = 0;
          index < root.getElementsByTagName("b").length;
          index++
        ) {
          root.getElementsByTagName("b")[index].textContent = "2";
        }
      },
      "select by siblings": (root) => root.querySelectorAll("a:nth-last-of-type(2n), c ~ a, a:has(~ c)"),
      ...Object.fromEntries(
        RELATIVE_QUERIES.map((
          query,
        ) => [`change and query ${query}`, queryingAfterChanges(query)]),
      ),
      "change, and get an element by its ID": (root, document) => {
        [...root.children].forEach((record, index) => {
          record.id = `r${index}`;
          document.getElementById(`r${index >> 1}`)!.append("2");
        });
      },
      "change and query id(@to)": (root, document, count) => {
        const records = [...root.children];
        records.forEach((record, index) => record.id = `r${index}`);
        records.forEach((record, index) => {
          record.setAttribute("to", `r${index * 7919 % count}`);
          document.evaluate(
            "id(@to)/b",
            record,
            null,
            xylem.XPathResult.STRING_TYPE,
          );
        });
      },
    }),
  },
] satisfies Suite;
