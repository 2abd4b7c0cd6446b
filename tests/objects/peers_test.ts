import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { fromObject, toObject } from "../../src/objects/mod.ts";
import { documentsOf } from "./documents.ts";
import { differences, SETUPS } from "./peers.ts";

const NAMES = ["a", "b", "p:c"];
const ATTRIBUTES = ["k", "j", "p:i"];
/** Texts that trigger none of the differences that docs/migrating.md lists. */
const PLAIN_TEXTS = ["x", "007", "1.5", "true", "é😀", "&amp;", "&lt;b>", "x y", "<!--n-->"];
const plainDocuments = documentsOf(NAMES, ATTRIBUTES, PLAIN_TEXTS).map((xml) => xml.replaceAll("&#10;", "3"));

describe("the options for another package's set-up", () => {
  for (const { peer, name, read, options } of SETUPS) {
    it(`give the objects of ${peer} with ${name}`, () => {
      fc.assert(fc.property(plainDocuments, (xml) => assertEquals(toObject(xml, options), read(xml))), {
        seed: 1,
        numRuns: 40,
      });
    });

    it(`differ from ${peer} with ${name} only in the listed ways`, () => {
      const texts = ["x", " ", "\r\n  ", "y&#233;", "<![CDATA[ <c> ]]>", "<!--n-->"];
      fc.assert(
        fc.property(documentsOf(NAMES, ATTRIBUTES, texts), (xml) => {
          const kinds = [...differences(peer, toObject(xml, options), read(xml))];
          assertEquals(kinds.filter((kind) => kind.startsWith("UNKNOWN")), []);
        }),
        { seed: 1, numRuns: 40 },
      );
    });
  }

  it("let fromObject write what the package has read", () => {
    for (const { read, options } of SETUPS.filter(({ name }) => /strings|explicitArray/.test(name))) {
      const xml = `<r xmlns:p="u"><a k="1">x &amp; y</a><a/><p:c><b>1</b></p:c></r>`;
      assertEquals(fromObject(read(xml), options), xml);
    }
  });
});

describe("each listed difference", () => {
  const FAILS = Symbol();
  const attempt = (read) => {
    try {
      return read().a;
    } catch {
      return FAILS;
    }
  };

  it("is real", () => {
    const entity = `<!DOCTYPE a [<!ENTITY e "v">]><a>&e;</a>`;
    const withDefault = `<!DOCTYPE a [<!ATTLIST a k CDATA "1">]><a/>`;
    for (
      const [name, xml, ours, theirs] of [
        ["strings", "<a><b></a>", FAILS, { b: "" }],
        ["strings", "<a><?p?><b/></a>", { b: "" }, { "?p": "", b: "" }],
        ["strings", "<a>&#233;</a>", "é", "&#233;"],
        ["strings", "<a>x <b/> y</a>", { "#text": "x  y", b: "" }, { "#text": "xy", b: "" }],
        ["strings", "<a><![CDATA[ x ]]></a>", "x", " x "],
        ["strings", "<a>\u00a0</a>", "\u00a0", ""],
        ["strings", `<a k="1\n2"/>`, { "@_k": "1 2" }, { "@_k": "1\n2" }],
        ["strings", withDefault, { "@_k": "1" }, ""],
        ["strings", "<a><constructor/></a>", { constructor: "" }, FAILS],
        ["strings", "<a><toString/></a>", { toString: "" }, { __toString: "" }],
        ["attributes", "<a>0b11</a>", 3, "0b11"],
        ["removeNSPrefix", `<a xml:lang="1" lang="2"/>`, FAILS, { "@_lang": "2" }],
        ["explicitArray", "<a>x\r\ny</a>", "x\ny", "x\r\ny"],
        ["explicitArray", `<a k="1"> </a>`, { $: { k: "1" }, _: " " }, { $: { k: "1" } }],
        ["explicitArray", `<a k="1\n2"/>`, { $: { k: "1 2" } }, { $: { k: "1\n2" } }],
        ["explicitArray", entity, "v", FAILS],
        ["explicitArray", withDefault, { $: { k: "1" } }, ""],
        ["explicitArray", "<a>&nbsp;</a>", FAILS, "\u00a0"],
        ["explicitArray", "<a><p:b/></a>", FAILS, { "p:b": "" }],
        ["mergeAttrs", `<a k="1"><k>2</k></a>`, FAILS, { k: ["1", "2"] }],
      ]
    ) {
      const { read, options } = SETUPS.find((setup) => setup.name === name);
      assertEquals([attempt(() => toObject(xml, options)), attempt(() => read(xml))], [ours, theirs], xml);
    }
    assertThrows(() => fromObject(SETUPS[2].read(`<?xml version="1.0"?><a/>`)), Error, "includeDeclaration");
  });
});
