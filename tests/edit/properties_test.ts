import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { parseXml, type XmlNode, xpath } from "../../mod.ts";
import { editXml, XmlEditError, type XmlEditor } from "../../src/edit/mod.ts";
import { addChild, type Element, elements, placesIn, setAttribute, setText, spell } from "./model.ts";
import { assertTreeIsCurrent, latin1 } from "./support.ts";

const ENCODERS: Record<string, (text: string) => Uint8Array> = {
  "UTF-8": (text) => Buffer.from(text),
  "ISO-8859-1": (text) => Buffer.from(text, "latin1"),
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
};

function edits(lines: boolean) {
  return fc.array(
    fc.record({
      kind: fc.constantFrom("text", "attribute", "remove", "remove attribute", "start", "end", "before", "after"),
      /** `[rest, step]`: edits each element whose position in document order equals `rest` modulo `step`. */
      choice: fc.tuple(fc.nat(8), fc.constantFrom(1, 2, 3, 5, 1000, 1000, 1000)),
      name: fc.constantFrom("k", "n", "p:k"),
      value: fc.constantFrom("", "1", "x", "é", "<&>", "'\"", "&e;"),
      xml: elements(lines),
      byNodes: fc.boolean(),
    }),
    { maxLength: 10 },
  );
}

type Edit = ReturnType<typeof edits> extends fc.Arbitrary<(infer Item)[]> ? Item : never;

function apply(editor: XmlEditor, root: Element, { kind, choice: [rest, step], name, value, xml, byNodes }: Edit) {
  const all = placesIn(root).filter((_, index) => (index + 1) % step === rest % step);
  let path = `(//*)[position() mod ${step} = ${rest % step}]`;
  const target = () => byNodes ? xpath(editor.document, path) as XmlNode[] : path;
  const optional = { optional: true };
  if (kind === "attribute") {
    editor.set(`${path}/@${name}`, value, optional);
    for (const { element } of all) setAttribute(element, name, value);
  } else if (kind === "remove attribute") {
    path += `/@${name}`;
    editor.remove(target(), optional);
    for (const { element } of all) element.attributes = element.attributes.filter((each) => each.name !== name);
  } else if (kind === "text") {
    if (all.some(({ element }) => element.children.some((child) => child.kind === "element"))) {
      assertThrows(() => editor.set(target(), value), XmlEditError, "child elements");
    }
    path += "[not(* | comment() | processing-instruction())]";
    editor.set(target(), value, optional);
    for (const { element } of all) if (element.children.every(({ kind }) => kind === "text")) setText(element, value);
  } else if (kind === "start" || kind === "end") {
    editor.insert(target(), spell(xml), { ...optional, at: kind });
    for (const { element } of all) addChild(element, kind === "start" ? 0 : element.children.length, xml);
  } else {
    path += "[parent::*]";
    if (kind === "remove") editor.remove(target(), optional);
    else editor.insert(target(), spell(xml), { ...optional, at: kind });
    for (const { element, parent } of all) {
      const index = parent?.children.indexOf(element) ?? -1;
      if (index >= 0 && kind === "remove") parent!.children.splice(index, 1);
      else if (index >= 0) addChild(parent!, kind === "after" ? index + 1 : index, xml);
    }
  }
}

/** Applies the edits to the editor and to the model, and gives the editor and the text that the model expects. */
function run(content: Element, steps: Edit[], encoding: string) {
  const root = structuredClone(content);
  root.attributes.unshift({ name: "xmlns:p", head: ' xmlns:p="', raw: "urn:p", value: "urn:p" });
  const prolog = `<?xml version='1.0' encoding="${encoding}" ?><!DOCTYPE a [<!ENTITY e "E"><!-- é -->]> `;
  const text = () => `${prolog}${spell(root)}<!--é--> `;
  const editor = editXml(ENCODERS[encoding](text()));
  for (const step of steps) {
    if (placesIn(root).length > 200) break;
    apply(editor, root, step);
    if (step.byNodes) assertTreeIsCurrent(editor);
  }
  assertTreeIsCurrent(editor);
  return { editor, expected: text() };
}

const encodings = fc.constantFrom(...Object.keys(ENCODERS));
const RUNS = { numRuns: 120, seed: 15 };

/**
 * Removes what the editor may lay out differently from the model. Besides white space, that is the empty CDATA section
 * with which it may keep a CR and an LF apart, and the position of comments, since it keeps a comment on the line that
 * the comment ends.
 */
function withoutLayout(xml: string) {
  const dense = xml.replaceAll("<![CDATA[]]>", "").replace(/\s/g, "");
  return [dense.replace(/<!--.*?-->/g, ""), dense.match(/<!--.*?-->/g).sort()];
}

describe("random edits", () => {
  it("give the very bytes of the model, where there is no layout to follow", () => {
    fc.assert(
      fc.property(elements(false), edits(false), encodings, (root, steps, encoding) => {
        const { editor, expected } = run(root, steps, encoding);
        assertEquals(Buffer.from(editor.toBytes()).toString("latin1"), latin1(ENCODERS[encoding](expected)));
        assertEquals(editor.document.text, parseXml(expected).text);
      }),
      RUNS,
    );
  });

  it("differ from the model in layout alone, where there is", () => {
    fc.assert(
      fc.property(elements(true), edits(true), encodings, (root, steps, encoding) => {
        const { editor, expected } = run(root, steps, encoding);
        const text = editor.toString().replace("\uFEFF", "");
        assertEquals(withoutLayout(text), withoutLayout(expected));
        assertEquals(latin1(editor.toBytes()), latin1(ENCODERS[encoding](text)));
      }),
      RUNS,
    );
  });
});
