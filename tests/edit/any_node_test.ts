import { assertEquals, assertInstanceOf } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { type XmlNode, xpath } from "../../mod.ts";
import { editXml, XmlEditError } from "../../src/edit/mod.ts";
import { assertTreeIsCurrent } from "./support.ts";

const PROLOG = `<!DOCTYPE r [<!ENTITY m "x<i/><!--&#38;-->]"><!ENTITY z ""><!ATTLIST b k CDATA "d">]>\n<!--top-->\n`;
const TEXTS = ["]", "]]", ">", "\r", "\n", "\n  ", " ", "x"];
const PIECES = [
  ...TEXTS,
  "&m;",
  "&z;",
  "<![CDATA[]]>",
  "<a/>",
  "<b k='1'/>",
  "<b>\n  <a>]</a>\n</b>",
  "<!--c-->",
  "<?p?>",
];

const contents = (maxLength: number) =>
  fc.array(fc.constantFrom(...PIECES), { maxLength, size: "max" }).map((pieces) => pieces.join(""));

const steps = fc.array(
  fc.record({
    kind: fc.constantFrom("set", "remove", "remove", "start", "end", "before", "after"),
    picks: fc.array(fc.nat(999), { minLength: 1, maxLength: 2 }),
    by: fc.constantFrom("path", "path", "node", "first tree"),
    value: fc.constantFrom("", ...TEXTS),
    xml: contents(3),
  }),
  { maxLength: 12, size: "max" },
);

describe("an edit of any node", () => {
  it("leaves a document that reads as the editor's tree, or throws and changes nothing", () => {
    const ALL = "//node() | //@*";
    fc.assert(
      fc.property(contents(14).filter((content) => !/(?<!\[)\]\]>/.test(content)), steps, (content, edits) => {
        const editor = editXml(`${PROLOG}<r>${content}</r>\n`);
        const first = xpath(editor.document, ALL) as XmlNode[];
        for (const { kind, picks, by, value, xml } of edits) {
          const before = editor.toString();
          const nodes = by === "node" ? xpath(editor.document, ALL) as XmlNode[] : first;
          const target = by === "path"
            ? `(${ALL})[${picks.map((pick) => `position() = ${pick} mod last() + 1`).join(" or ")}]`
            : picks.map((pick) => nodes[pick % nodes.length]);
          try {
            if (kind === "set") editor.set(target, value);
            else if (kind === "remove") editor.remove(target);
            else editor.insert(target, xml, { at: kind });
          } catch (error) {
            assertInstanceOf(error, XmlEditError);
            assertEquals(editor.toString(), before);
          }
          if (by === "node") assertTreeIsCurrent(editor);
        }
        assertTreeIsCurrent(editor);
      }),
      { numRuns: 300, seed: 15 },
    );
  });
});
