/** Editing: what an edit costs beside reading the document, and how that grows with the number of edits. */
import { parseXml, type XmlNode, xpath } from "../mod.ts";
import { editXml, type XmlEditor } from "../src/edit/mod.ts";
import { shapeDocuments, textDocument } from "./harness/documents.ts";
import type { Comparison, Contender, Suite } from "./harness/suite.ts";

const CALLS = 1000;
const ELEMENTS = "count(//*)";

/** About 100 bytes an item. */
function list(count: number): string {
  const item = (id: number) =>
    `  <item id="${id}">\n    <name>Item number ${id}</name>\n    <v>1.0.${id}</v>\n  </item>\n`;
  return `<list>\n${Array.from({ length: count }, (_, id) => item(id)).join("")}</list>\n`;
}

function parsing(times: number): Contender {
  return (bytes) => ({
    run: () => {
      for (let count = 0; count < times; count++) parseXml(bytes);
    },
    verify: () => xpath(parseXml(bytes), ELEMENTS),
  });
}

/** The edits must not change the number of elements, because the contenders' results are compared by that number. */
function editing(edit: (editor: XmlEditor) => unknown): Contender {
  return (bytes) => {
    const run = () => {
      const editor = editXml(bytes);
      edit(editor);
      return editor.toBytes();
    };
    return { run, verify: () => xpath(parseXml(run()), ELEMENTS) };
  };
}

function calling(call: (editor: XmlEditor, item: string, index: number) => unknown): Contender {
  return editing((editor) => {
    for (let index = 0; index < CALLS; index++) call(editor, `/list/item[${index * 10 + 1}]`, index);
  });
}

const SEPARATE_CALLS: Comparison["contenders"] = {
  "set": calling((editor, item) => editor.set(`${item}/v`, "2")),
  "add an attribute": calling((editor, item) => editor.set(`${item}/@new`, "2")),
  "insert and remove": calling((editor, item, index) =>
    index % 2 === 0 ? editor.insert(item, "<new/>") : editor.remove(`${item}/v`)
  ),
};

/** 10,000 matches at scale 1. */
function growing(edit: (editor: XmlEditor) => unknown) {
  return (scale: number) => {
    const xml = list(scale * 10_000);
    return () => {
      const editor = editXml(xml);
      edit(editor);
      return editor.toString().length;
    };
  };
}

export default [
  {
    kind: "comparison",
    name: "one edit, from bytes to bytes",
    documents: shapeDocuments(),
    takesFolder: true,
    contenders: {
      "editXml": editing((editor) => editor.set("/*/*[ceiling(last() div 2)]/@edited", "1")),
      "parseXml": parsing(1),
    },
    ratios: [{ contender: "editXml", peer: "parseXml", atLeast: 0.33, each: true }],
  },
  {
    kind: "comparison",
    name: "a thousand calls on 1 MB",
    documents: [textDocument("list", () => list(12_000))],
    contenders: { ...SEPARATE_CALLS, "100 parses": parsing(100) },
    ratios: Object.keys(SEPARATE_CALLS).map((contender) => ({ contender, peer: "100 parses" })),
  },
  {
    kind: "growth",
    name: "growth from 10,000 to 100,000 matches",
    // Linear work grows 10 times, plus a little for CPU caches and garbage collection. Quadratic work grows 100 times.
    atMost: 20,
    cases: {
      "set text": growing((editor) => editor.set("//v", "2")),
      "set an attribute": growing((editor) => editor.set("//item/@id", "2")),
      "remove": growing((editor) => editor.remove("//item")),
      "insert": growing((editor) => editor.insert("//item", "<new/>", { at: "after" })),
      "a call for each node": growing((editor) => {
        for (const node of xpath(editor.document, "//v") as XmlNode[]) editor.set(node, `${node.text}.1`);
      }),
    },
  },
] satisfies Suite;
