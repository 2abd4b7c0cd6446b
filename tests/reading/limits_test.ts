import { assert, assertEquals, assertInstanceOf, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { addElement, emptyXmlEvents, XmlLimitError, xmlScanner } from "../../mod.ts";
import { ATTACKS } from "../support/attacks.ts";
import { limitError, read, replay } from "../support/reading.ts";
import { pullTrace, SYNC_READERS } from "../support/trace.ts";

const nested = (depth: number) => "<a>".repeat(depth) + "</a>".repeat(depth);
const times = (count: number, part: (i: number) => string) => Array.from({ length: count }, (_, i) => part(i)).join("");
const wide = (count: number) => `<a${times(count, (i) => ` b${i}=""`)}/>`;

function limitOf(xml: string, options = {}): string | undefined {
  try {
    xmlScanner(xml, emptyXmlEvents(), options);
    return undefined;
  } catch (error) {
    assertInstanceOf(error, XmlLimitError);
    return error.limit;
  }
}

describe("XmlLimitError", () => {
  it("is a RangeError that names the option to raise, after all that came before", () => {
    const error = limitError("<a>1<b/></a>", { maxDepth: 1 });
    assertInstanceOf(error, RangeError);
    assertEquals([error.name, error.limit], ["XmlLimitError", "maxDepth"]);
    assertStringIncludes(error.message, "maxDepth");
    assertEquals(replay("<a>1<b/></a>", { maxDepth: 1 }).events, ["<a", "#1"]);
  });
});

describe("maxDepth", () => {
  it("is 1,000 by default", () => {
    assertEquals([limitOf(nested(1000)), limitOf(nested(1001))], [undefined, "maxDepth"]);
  });

  it("counts elements inside entities", () => {
    assertEquals(
      limitError('<!DOCTYPE a [<!ENTITY e "<b><c/></b>">]><a>&e;</a>', { maxDepth: 2 }).limit,
      "maxDepth",
    );
  });

  it("may be raised to a million", () => {
    for (const read of Object.values(SYNC_READERS)) {
      const { events, error } = read(nested(1e6), { maxDepth: 1e6 });
      assertEquals([events.length, error], [2e6, undefined]);
    }
  });
});

describe("maxAttributes", () => {
  it("is 10,000 by default", () => {
    assertEquals([limitOf(wide(10_000)), limitOf(wide(10_001))], [undefined, "maxAttributes"]);
  });

  it("is counted for each element", () => {
    read(`<r>${wide(2)}${wide(2)}</r>`, { maxAttributes: 2 });
    assertEquals(limitError(`<r>${wide(2)}${wide(3)}</r>`, { maxAttributes: 2 }).limit, "maxAttributes");
  });

  it("counts defaults", () => {
    const xml = '<!DOCTYPE a [<!ATTLIST a b CDATA "" c CDATA "">]><a d=""/>';
    assertEquals(limitError(xml, { maxAttributes: 2 }).limit, "maxAttributes");
  });

  it("may be raised, and a duplicate is still found", () => {
    assertEquals(pullTrace(wide(50_000), { maxAttributes: 1e5 }).events.length, 50_002);
    assertEquals(
      pullTrace(wide(50_000).replace("/>", ' b7=""/>'), { maxAttributes: 1e5 })
        .error.code,
      "duplicate_attribute",
    );
  });
});

describe("maxTokenLength", () => {
  const tokens = {
    "text": (filler: string) => `<a>${filler}</a>`,
    "a name": (filler: string) => `<a><${filler}/></a>`,
    "an attribute": (filler: string) => `<a b="${filler}"/>`,
    "an end tag": (filler: string) => `<a></a${filler.replaceAll("é", " ")}>`,
    "a comment": (filler: string) => `<a><!--${filler}--></a>`,
    "CDATA": (filler: string) => `<a><![CDATA[${filler}]]></a>`,
    "an instruction": (filler: string) => `<a><?p ${filler}?></a>`,
    "a DOCTYPE": (filler: string) => `<!DOCTYPE a [<!--${filler}-->]><a/>`,
  };
  for (const [kind, around] of Object.entries(tokens)) {
    it(`bounds ${kind}, in characters, however the input is cut`, () => {
      read(around("é".repeat(35)), { maxTokenLength: 60 });
      assertEquals(limitError(around("é".repeat(61)), { maxTokenLength: 60 }).limit, "maxTokenLength");
    });
  }

  it("allows a text run of exactly that length", () => {
    assertEquals(read(`<a>${"x".repeat(20)}</a>`, { maxTokenLength: 20 }).length, 3);
  });

  it("gives the same error at any chunking for a token that is both too long and broken", () => {
    for (
      const token of [`${"x".repeat(30)}&`, `&${"x".repeat(30)}`, `<b c="${"x".repeat(30)}<"/>`, "x".repeat(30)]
    ) {
      assert(replay(`<a>${token}`, { maxTokenLength: 20 }).error);
    }
  });

  it("bounds text that entities make", () => {
    const xml = `<!DOCTYPE a [<!ENTITY e "0123456789">]><a>${"&e;".repeat(7)}</a>`;
    assertEquals(limitError(xml, { maxTokenLength: 60 }).limit, "maxTokenLength");
  });

  it("bounds text that the scanner joins, only where it is wanted", () => {
    const xml = `<a>${"0123456789<!---->".repeat(7)}</a>`;
    assertEquals(limitOf(xml, { maxTokenLength: 60 }), undefined);
    const events = emptyXmlEvents();
    addElement(events, "a").text = () => {};
    assertThrows(() => xmlScanner(xml, events, { maxTokenLength: 60 }), XmlLimitError, "maxTokenLength");
  });
});

describe("maxEntityExpansion", () => {
  const using = (length: number, count: number, before = "") =>
    `<!DOCTYPE a [<!ENTITY e "${"x".repeat(length)}">]><a>${before}${"<b>&e;</b>".repeat(count)}</a>`;

  it("bounds the output of all references together", () => {
    read(using(30, 3), { maxEntityExpansion: 110 });
    assertEquals(limitError(using(30, 4), { maxEntityExpansion: 110 }).limit, "maxEntityExpansion");
  });

  it("is 8 Mi characters for a small document", () => {
    assertEquals([limitOf(using(10_000, 830)), limitOf(using(10_000, 850))], [undefined, "maxEntityExpansion"]);
  });

  it("grows to 100 times the offset in a large one", () => {
    const before = " ".repeat(200_000);
    assertEquals(limitOf(using(10_000, 2000, before)), undefined);
    assertEquals(limitOf(using(10_000, 2500, before)), "maxEntityExpansion");
  });

  it("counts attribute defaults", () => {
    const xml = `<!DOCTYPE a [<!ATTLIST b c CDATA "${"x".repeat(30)}">]><a><b/><b/><b/><b/></a>`;
    assertEquals(limitError(xml, { maxEntityExpansion: 110 }).limit, "maxEntityExpansion");
  });

  it("never counts predefined entities and character references", () => {
    assertEquals(read('<a b="&lt;&#65;">&amp;&#x41;</a>', { maxEntityExpansion: 0 }), ["<a", "@b=<A", "#&A", "/a"]);
  });
});

describe("an attack", () => {
  // Lower limits keep the test quick. bench/limits_suite.ts runs the same attacks with the default limits.
  const lowered = { maxEntityExpansion: 200_000, maxTokenLength: 500_000 };
  for (const [name, { input, limit }] of Object.entries(ATTACKS)) {
    it(`by ${name} meets ${limit}`, () => {
      for (const read of Object.values(SYNC_READERS)) {
        assertEquals(
          read(input(), limit in lowered ? { [limit]: lowered[limit] } : {})
            .error?.limit,
          limit,
        );
      }
    });
  }
});

describe("below the limits", () => {
  it("a long chain of entities overflows no stack", () => {
    const chain = (link: (i: number) => string) => times(20_000, (i) => `<!ENTITY ${link(i)}>`);
    const text = `<!DOCTYPE a [<!ENTITY e0 "v">${chain((i) => `e${i + 1} "&e${i};"`)}]><a b="&e20000;">&e20000;</a>`;
    assertEquals(pullTrace(text), { events: ["<a", "@b=v", "#v", "/a"], warnings: [] });
    const markup = `<!DOCTYPE a [<!ENTITY e0 "<b/>">${chain((i) => `e${i + 1} "&e${i};"`)}]><a>&e20000;</a>`;
    assertEquals(pullTrace(markup).events, ["<a", "<b", "/b", "/a"]);
    const parameters = `<!DOCTYPE a [<!ENTITY % e0 "">${chain((i) => `% e${i + 1} "&#37;e${i};"`)}%e20000;]><a/>`;
    assertEquals(pullTrace(parameters).events, ["<a", "/a"]);
  });

  it("a deep content model overflows no stack", () => {
    assertEquals(
      pullTrace(`<!DOCTYPE a [<!ELEMENT a ${"(".repeat(1e5)}b${")".repeat(1e5)}>]><a/>`).events,
      ["<a", "/a"],
    );
  });

  it("a very long token overflows no stack", () => {
    const long = "é😀x".repeat(1e6);
    for (
      const xml of [
        `<a>${long}</a>`,
        `<a b="${long}&lt;"/>`,
        `<${long}/>`,
        `<!DOCTYPE a [<!ENTITY e "${long}">]><a/>`,
      ]
    ) {
      assertEquals(pullTrace(xml).error, undefined);
    }
  });

  it("more distinct names than any table holds are all read and checked", () => {
    const items = times(10_000, (i) => `<p${i}:e xmlns:p${i}="u" a${i}=""></p${i}:e>`);
    const ending = (last: string) => pullTrace(`<r>${items}${last}</r>`);
    assertEquals(ending("<new b='1'>x</new>").events.slice(-5), ["<new", "@b=1", "#x", "/new", "/r"]);
    assertEquals(ending("<new></old>").error.code, "mismatched_tag");
    assertEquals(ending("<new b='' b=''/>").error.code, "duplicate_attribute");
    assertEquals(ending("<p9:e/>").error.code, "unbound_prefix");
  });
});
