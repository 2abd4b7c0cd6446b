import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { editXml, rewriteXml } from "../../src/edit/mod.ts";
import { laneControl } from "../../src/tokenizer/simd/control.ts";
import { addChild, elements, placesIn, setAttribute, setText, spell } from "./model.ts";
import { chunksOf, latin1, rewritten } from "./support.ts";

const ENCODERS = {
  "UTF-8": (text) => Buffer.from(text),
  "ISO-8859-1": (text) => Buffer.from(text, "latin1"),
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  // Two bytes that read as one character, and whose second is an ASCII letter.
  "Shift_JIS": (text) => Buffer.from(text.replaceAll("é", "\x83\x41"), "latin1"),
};
const DOCTYPES = [
  '<!DOCTYPE a [<!ENTITY e "E"><!-- é -->]> ',
  '\r\n<!DOCTYPE a [<!ENTITY e "E"><!ATTLIST b m CDATA "d" k NMTOKENS #IMPLIED>]>\n',
];
const ELEMENTS = [
  "//a",
  "/*/*",
  "/*/*/b",
  "//*[@k]",
  "//a[b]",
  "/*/*[last()]",
  "//b[2]",
  "//*[a]/b",
  "/*",
  "//p:c | //a",
];
const OTHERS = ["//@k", "//a/@m", "/*/*/@n", "//*/@p:k", "//*/@q:k", "//@*", "//*[b]/@k", "//text()", "/*/*/comment()"];
const MORE = [
  "//*[not(*)]",
  "/*/*/node()",
  "//a | //text()",
  "/*/*/n/m",
  "//a/b/@k",
  "/*/b[a]/text()[1]",
  "//a/n/m | /*/*/n/b | //*/b",
];
const TESTED = ["//*[a = 'x']", "//*[not(b/@k)]", "//*[a/@m != 'x']", "//*[b != 1]"];
const RUNS = { numRuns: Number(Deno.env.get("RUNS") ?? 250), seed: 25 };

const edit = fc.record({
  verb: fc.constantFrom("set", "set", "remove", "remove", "insert", "insert", "insert", "replace", "rename"),
  path: fc.constantFrom(...ELEMENTS, ...ELEMENTS, ...OTHERS, ...MORE, ...TESTED),
  value: fc.constantFrom("", "x", "é€", "<&>'\"", "1\n2", "/>"),
  name: fc.constantFrom("z", "p:z", "q:z", "k", "b"),
  xml: fc.oneof(elements(true).map(spell), fc.constantFrom("<n/>", "<n>\n  <m/>\n</n>", "]]", "", "<!--n-->", " ")),
  options: fc.record({
    at: fc.constantFrom("start", "end", "before", "after"),
    indent: fc.constantFrom(true, true, true, false),
    namespaces: fc.constantFrom(undefined, { p: "urn:p", q: "urn:q" }),
    optional: fc.boolean(),
  }),
  style: fc.constantFrom("plain", "plain", "plain", "create", "function", "where"),
});

function apply(editor, { verb, path, value, name, xml, options, style }) {
  const isChosen = (node) =>
    (node.text.length + node.parent.name.length + Object.keys(node.parent.attributes).length) % 3;
  const given = verb === "set" ? value : verb === "rename" ? name : xml;
  const all = {
    ...options,
    create: style === "create" && verb === "set",
    where: style === "where" ? isChosen : undefined,
  };
  if (verb === "remove") return editor.remove(path, all);
  return editor[verb](path, style === "function" ? (node) => isChosen(node) ? given : undefined : given, all);
}

/** Takes most text away, and with it most mixed content, so that the rules of layout have their turn. */
function laidOut(element) {
  const children = element.children.filter(({ kind, raw }) => kind !== "text" || raw.trim() === "");
  return { ...element, children: children.map((child) => child.kind === "element" ? laidOut(child) : child) };
}

function documentOf(root, encoding, doctype = DOCTYPES[0]) {
  const attributes = [{ head: ' xmlns:p="', raw: "urn:p" }, ...root.attributes];
  const text = `<?xml version='1.0' encoding="${encoding}" ?>${doctype}${spell({ ...root, attributes })}<!--é-->\n`;
  return ENCODERS[encoding](text);
}

async function outcomeOf(work) {
  try {
    return latin1(await work());
  } catch (error) {
    if (error.code === undefined) throw error;
    return error.code === "no_match" ? error.code : "refused";
  }
}

const encodings = fc.constantFrom("UTF-8", "UTF-8", ...Object.keys(ENCODERS));
const sizes = fc.array(fc.constantFrom(1, 1, 2, 3, 7, 20, 60, 1000), { minLength: 1, maxLength: 4 });

describe("one random edit of a stream", () => {
  it("gives the editor's bytes, however the input is cut", async () => {
    const roots = fc.oneof(elements(true), elements(true).map(laidOut), elements(true).map(laidOut));
    const doctypes = fc.constantFrom(DOCTYPES[0], ...DOCTYPES);
    await fc.assert(
      fc.asyncProperty(
        roots,
        edit,
        encodings,
        doctypes,
        sizes,
        fc.boolean(),
        async (root, edit, encoding, doctype, sizes, eager) => {
          const bytes = documentOf(root, encoding, doctype);
          laneControl.eager = eager;
          const expected = await outcomeOf(() => apply(editXml(bytes), edit).toBytes());
          assertEquals(
            await outcomeOf(() => rewritten(apply(rewriteXml(chunksOf(bytes, sizes)), edit))),
            expected,
            latin1(bytes),
          );
        },
      ).afterEach(() => void (laneControl.eager = false)),
      RUNS,
    );
  });
});

const step = fc.record({
  kind: fc.constantFrom("text", "attribute", "remove", "remove attribute", "start", "end", "before", "after", "rename"),
  name: fc.constantFrom("a", "b", "é"),
  attribute: fc.constantFrom("k", "n", "p:k"),
  value: fc.constantFrom("1", "é", "<&>", "'\""),
  xml: elements(false),
});

/** Chooses the targets of all steps first, and removes elements last. */
function applyToModel(root, steps) {
  const places = placesIn(root).slice(1);
  const isLeaf = ({ children }) => children.every(({ kind }) => kind === "text");
  const chosen = steps.map(({ kind, name, attribute }) =>
    places.filter(({ element }) =>
      element.name === name && (kind !== "text" || isLeaf(element)) &&
      (kind !== "remove attribute" || element.attributes.some((each) => each.name === attribute))
    )
  );
  const turn = ({ kind }) => kind === "text" ? 0 : kind === "remove attribute" ? 1 : kind === "remove" ? 3 : 2;
  const removed = new Set();
  for (const index of [...steps.keys()].sort((a, b) => turn(steps[a]) - turn(steps[b]))) {
    const { kind, attribute, value, xml } = steps[index];
    for (const { element, parent } of chosen[index]) {
      const at = parent.children.indexOf(element);
      const key = `${places.findIndex((place) => place.element === element)} ${attribute}`;
      if (kind === "text") setText(element, value);
      else if (kind === "attribute") removed.has(key) || setAttribute(element, attribute, value);
      else if (kind === "remove attribute") {
        removed.add(key);
        element.attributes = element.attributes.filter((each) => each.name !== attribute);
      } else if (kind === "rename") {
        Object.assign(element, { name: "z", endTag: element.endTag.replace(element.name, "z") });
      } else if (kind === "remove") parent.children = parent.children.filter((child) => child !== element);
      else if (kind === "start" || kind === "end") {
        addChild(element, kind === "start" ? 0 : element.children.length, xml);
      } else addChild(parent, kind === "after" ? at + 1 : at, xml);
    }
  }
}

function applyToStream(rewriter, { kind, name, attribute, value, xml }) {
  const [path, optional] = [`/*//${name}`, { optional: true }];
  if (kind === "text") return rewriter.set(`${path}[not(* | comment() | processing-instruction())]`, value, optional);
  if (kind === "attribute") return rewriter.set(`${path}/@${attribute}`, value, optional);
  if (kind === "remove attribute") return rewriter.remove(`${path}/@${attribute}`, optional);
  if (kind === "rename") return rewriter.rename(path, "z", optional);
  return kind === "remove"
    ? rewriter.remove(path, optional)
    : rewriter.insert(path, spell(xml), { ...optional, at: kind });
}

describe("several random edits of a stream", () => {
  it("give the very bytes of the model, where there is no layout to follow", async () => {
    const plain = fc.constantFrom("UTF-8", "ISO-8859-1", "UTF-16");
    await fc.assert(
      fc.asyncProperty(
        elements(false),
        fc.array(step, { maxLength: 6 }),
        plain,
        sizes,
        async (given, steps, encoding, sizes) => {
          const root = structuredClone(given);
          const rewriter = steps.reduce(applyToStream, rewriteXml(chunksOf(documentOf(root, encoding), sizes)));
          applyToModel(root, steps);
          assertEquals(latin1(await rewritten(rewriter)), latin1(documentOf(root, encoding)));
        },
      ),
      RUNS,
    );
  });

  it("give a well-formed document that does not depend on how the input is cut", async () => {
    await fc.assert(
      fc.asyncProperty(
        elements(true).map(laidOut),
        fc.array(edit, { maxLength: 4 }),
        sizes,
        async (root, edits, sizes) => {
          const bytes = documentOf(root, "UTF-8");
          const run = async (source) => {
            const optional = edits.map((edit) => ({ ...edit, options: { ...edit.options, optional: true } }));
            return await rewritten(optional.reduce(apply, rewriteXml(source)));
          };
          const whole = await outcomeOf(() => run(bytes));
          assertEquals(await outcomeOf(() => run(chunksOf(bytes, sizes))), whole);
          if (whole !== "refused") editXml(Buffer.from(whole, "latin1"));
        },
      ),
      RUNS,
    );
  });
});
