import { assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { loadDtdEntities, loadDtdEntitiesSync, XmlLimitError, XmlSyntaxError } from "../../mod.ts";

type Files = Record<string, string | Uint8Array>;

function entitiesOf(dtd: string | Uint8Array, others: Files = {}) {
  const files: Files = { "a.dtd": dtd, ...others };
  const list = loadDtdEntitiesSync("a.dtd", (location) => files[location]);
  return Object.fromEntries(list.map(({ entity, value }) => [entity, value]));
}

function faultOf(dtd: string | Uint8Array, others?: Files) {
  return assertThrows(() => entitiesOf(dtd, others), XmlSyntaxError);
}

const levels = (count: number, level: (k: number) => string) =>
  Array.from({ length: count }, (_, k) => level(k)).join("");

describe("loadDtdEntities", () => {
  it("gives the text of each entity, by its first declaration", () => {
    const dtd = `<!-- %no; ' --><?p %no;?><!ENTITY a "&b;&#38;#60;&amp;"><!ENTITY b 'x\r\n">'><!ENTITY b "later">
      <!ELEMENT e (#PCDATA)><!ATTLIST e w CDATA "100%>&own;"><!NOTATION n SYSTEM "a%20b">`;
    assertEquals(entitiesOf(dtd), { a: 'x\n"><&', b: 'x\n">' });
  });

  it("replaces parameter entities in declarations and in values", () => {
    const dtd = `<!ENTITY % n "name"><!ENTITY % q '"&#39;&#13;'><!ENTITY % plane "&#38;#38;#x1D"><!ENTITY % n "later">
      <!ENTITY %n;"%q;"><!ENTITY Aopf "%plane;538;"><!ENTITY % all "<!ENTITY in '&#37;n;'>">%all;
      <!ENTITY % value '"whole"'><!ENTITY v %value;>`;
    assertEquals(entitiesOf(dtd), { name: `"'\r`, Aopf: "𝔸", in: "name", v: "whole" });
  });

  it("follows conditional sections", () => {
    const dtd = `<!ENTITY % on "INCLUDE"><!ENTITY % off "IGNORE">
      <![%off;[ <!ENTITY a "no"> <![INCLUDE[ %none; ' ]]> <!ENTITY b "no"> ]]>
      <![ %on; [ <![IGNORE[]]> <![INCLUDE[ <!ENTITY a "yes"> ]]> ]]>`;
    assertEquals(entitiesOf(dtd), { a: "yes" });
  });

  it("reads files relative to the one that declares them, each in its own encoding", () => {
    const dtd = `<!ENTITY % m PUBLIC "-//M//EN" "mod/m.mod">%m;%wide;<!ENTITY % unused SYSTEM "none">`;
    assertEquals(
      entitiesOf(dtd, {
        "mod/m.mod": `\ufeff<!ENTITY % wide SYSTEM "wide.ent"><!ENTITY % t SYSTEM "../t.txt"><!ENTITY t "%t;">`,
        "mod/wide.ent": Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?><!ENTITY w "€">`, "utf16le"),
        "t.txt": Buffer.from(`<?xml encoding="ISO-8859-1"?>é`, "latin1"),
      }),
      { t: "é", w: "€" },
    );
  });

  it("leaves out what is not plain text", () => {
    const dtd = `<!ENTITY lt "&#38;#60;"><!ENTITY m "<b/>"><!ENTITY viaM "&m;"><!ENTITY x SYSTEM "x.xml">
      <!ENTITY u SYSTEM "u.png" NDATA png><!ENTITY open "&own;"><!ENTITY viaOpen "&open;"><!ENTITY ok "">`;
    assertEquals(entitiesOf(dtd), { ok: "" });
  });

  it("takes any source when it may wait", async () => {
    const files: Record<string, Response | Blob> = {
      "https://example.org/d/a.dtd": new Response(`<!ENTITY % b SYSTEM "b.ent">%b;`),
      "https://example.org/d/b.ent": new Blob([`<!ENTITY b "é">`]),
    };
    const read = (location: string) => Promise.resolve(files[location]);
    assertEquals(await loadDtdEntities("https://example.org/d/a.dtd", read), [{ entity: "b", value: "é" }]);
    await assertRejects(() => loadDtdEntities("none.dtd", read), XmlSyntaxError, "none.dtd");
    assertThrows(() => loadDtdEntitiesSync("a.dtd", read as never), TypeError, "use loadDtdEntities");
  });

  it("names the file and the line of a fault", () => {
    const { message } = faultOf(`<!ENTITY % b SYSTEM "b.ent">%b;`, { "b.ent": "\n\n  <!ENTITY b>" });
    assertEquals(message, `Expected white space but found ">" (in "b.ent") (line 3, column 3)`);
    assertStringIncludes(faultOf(`<!ENTITY % b SYSTEM "b.ent">%b;`).message, `"b.ent" could not be read (in "a.dtd")`);
  });

  it("refuses what is not well-formed", () => {
    const cases = {
      unexpected_end: ["<!ENTITY a 'x", "<!ENTITY a 'x'", "<!-- ", "<![INCLUDE[", "<![IGNORE[<![]]>"],
      invalid_doctype: ["<a/>", "]]>", "<![MAYBE[]]>", "<!ELEMENT a (b|c,d)>", "<!ENTITY a '5%'>", "<!DOCTYPE a>"],
      undeclared_entity: ["%none;", "<!ENTITY a '%none;'>"],
      invalid_bytes: [Uint8Array.of(32, 255, 32)],
    };
    for (const [code, dtds] of Object.entries(cases)) for (const dtd of dtds) assertEquals(faultOf(dtd).code, code);
  });

  it("refuses loops", () => {
    for (
      const dtd of [
        `<!ENTITY % p "&#37;p;">%p;`,
        `<!ENTITY % p "&#37;p;"><!ENTITY a "%p;">`,
        `<!ENTITY % self SYSTEM "a.dtd">%self;`,
        `<!ENTITY a "&b;"><!ENTITY b "&a;">`,
      ]
    ) assertEquals(faultOf(dtd).code, "recursive_entity");
    const endless = ({ length }: string) => `<!ENTITY % p${length} SYSTEM "d/a.dtd">%p${length};`;
    assertThrows(() => loadDtdEntitiesSync("a.dtd", endless), XmlSyntaxError, "more than 100 deep");
  });

  it("limits what entities produce", () => {
    for (
      const dtd of [
        `<!ENTITY e0 "ha">${levels(12, (k) => `<!ENTITY e${k + 1} "${`&e${k};`.repeat(10)}">`)}`,
        `<!ENTITY % e0 "ha">${levels(12, (k) => `<!ENTITY % e${k + 1} "${`%e${k};`.repeat(10)}">`)}`,
        `<!ENTITY % e0 "${" ".repeat(999)}">${
          levels(12, (k) => `<!ENTITY % e${k + 1} "${`&#37;e${k};`.repeat(10)}">`)
        }%e12;`,
      ]
    ) assertEquals(assertThrows(() => entitiesOf(dtd), XmlLimitError).limit, "maxEntityExpansion");
    assertThrows(
      () => loadDtdEntitiesSync("a.dtd", () => `<!ENTITY a "abc">`, { maxEntityExpansion: 2 }),
      XmlLimitError,
    );
  });

  it("does not recurse on a long chain of entities", () => {
    const chain = levels(20_000, (k) => `<!ENTITY % e${k + 1} "&#37;e${k};">`);
    assertEquals(entitiesOf(`<!ENTITY % e0 "end">${chain}<!ENTITY a "%e20000;">`), { a: "end" });
  });
});
