import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { documentsOf, TEXTS } from "../objects/documents.ts";
import { lostValues, schemaOf } from "./inferred.ts";
import { typeErrors } from "../support/type_errors.ts";
import { output, withFiles, xylem } from "./support.ts";

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
/** The modules that the tests have generated. The last test type-checks them all. */
const modules: string[] = [];

async function infer(samples: string[], ...flags: string[]) {
  const module = await output(["infer", "--sequence", ...flags], samples.join(""));
  modules.push(module);
  return { module, schema: await schemaOf(module) };
}

/** The data of the first sample, without its undefined fields. */
async function dataOf(...samples: string[]) {
  const { schema } = await infer(samples);
  for (const xml of samples) assertEquals(lostValues(xml, schema.parseSync(xml)), []);
  return JSON.parse(JSON.stringify(schema.parseSync(samples[0])));
}

describe("xylem infer", () => {
  it("writes what a person would", async () => {
    const { module } = await infer([
      `<shed id="1"><tool kg="2"><name>axe</name><price>12.50</price><bought>2031-07-04</bought></tool><tool kg="1.5">` +
      "<name>hoe</name><code>007</code><price>3</price><bought>2031-07-05</bought></tool></shed>",
    ]);
    assertEquals(
      module.slice(module.indexOf("import")),
      `import { type Infer, x } from "@xylem/xml/converter";

const tool = x.object({
  kg: x.number("@kg"),
  name: x.string(),
  code: x.string().optional(),
  price: x.decimal(),
  bought: x.date().format("date"),
});

export const schema = x.document("shed", {
  id: x.number("@id"),
  tool: tool.array(),
}, { exact: true });

export type ShedDocument = Infer<typeof schema>;
`,
    );
  });

  it("gives a type only where no sample would change", async () => {
    for (
      const [code, ...texts] of [
        ["number()", "0", "-12", "1.5"],
        ["decimal()", "1.50", "2"],
        ["boolean()", "true", "false"],
        ["date()", "2031-07-04T09:15:00.250Z"],
        ['date().format("rfc822")', "Fri, 04 Jul 2031 09:15:00 GMT"],
        ...["007", "+1", "1e3", "-0", " 1", "", "9007199254740993", "NaN", "true"].map((
          text,
        ) => ["string()", "1", text]),
        ...["2031-02-30", "2031-07-04Z", "2031-07-04T09:15:00+02:00"].map((text) => ["string()", text]),
      ]
    ) {
      const module = await output(
        "infer",
        `<r>${texts.map((text) => `<v>${text}</v>`).join("")}<v>${texts[0]}</v></r>`,
      );
      assertStringIncludes(module, `v: x.${code}.array()`, texts.join());
    }
  });

  it("finds what is optional and what repeats over all samples", async () => {
    assertEquals(await dataOf("<r><a>1</a></r>", `<r k="x"><a>2</a><a>3</a><b/></r>`), { a: [1] });
    await withFiles(["<r><a/><c/></r>", "<r><b/><c/></r>", "<r><a/><b/></r>"], async (...files) => {
      assertEquals((await output(["infer", ...files])).match(/^ {2}\w/gm).join(""), "  a  b  c");
    });
  });

  it("finds recursion, but not in a name that has two meanings", async () => {
    const { module, schema } = await infer([`<dir n="a"><dir n="b"><file>f</file></dir></dir>`]);
    assertStringIncludes(module, "x.lazy(() => dir)");
    assertEquals(schema.parseSync(`<dir n="a"><dir n="b"><dir n="c"/></dir></dir>`).dir.dir.n, "c");
    assertEquals(await dataOf("<r><Id><Other><Id>x</Id></Other></Id></r>"), { Id: { Other: { Id: "x" } } });
  });

  it("keeps mixed content and interleaved children in order", async () => {
    assertEquals(await dataOf("<p>a<b>1</b>c</p>"), {
      content: [{ kind: "#text", value: "a" }, { kind: "b", value: 1 }, { kind: "#text", value: "c" }],
    });
    assertEquals((await dataOf("<d><k>a</k><n>1</n><k>b</k></d>")).children.map(({ value }) => value), ["a", 1, "b"]);
  });

  it("reads nil as null, unless the element has more", async () => {
    assertEquals(await dataOf(`<r ${XSI}><a i:nil="true"/><a>1</a><b i:nil="true" why="x"/></r>`), {
      a: [null, 1],
      b: { nil: true, why: "x" },
    });
  });

  it("matches by namespace, whatever the prefixes", async () => {
    const samples = [
      `<r xmlns="u" xmlns:p="v"><p:a>1</p:a><a>2</a><b xmlns:p="w" p:k="3"/><c xmlns="">4</c></r>`,
      `<q:r xmlns:q="u"><a xmlns="v">5</a><q:a q:k="6">7</q:a></q:r>`,
    ];
    assertEquals(await dataOf(...samples), { a: 1, "ns1:a": { value: 2 }, b: { k: 3 }, c: 4 });
  });

  it("keeps names as strings, and apart", async () => {
    const xml = `<class xmlns:é="urn:');//" value="1" a="2"><__proto__ value="3">4</__proto__><a>5</a><é:x/>` +
      `<x k="1" j="2" i="3" h="4"/><x k="1" j="2" i="3" h="4"/><Date><Date/><Date/></Date></class>`;
    assertEquals(Object.keys(await dataOf(xml)), ["value", "@a", "__proto__", "a", "x", "x2", "Date"]);
  });

  it("describes a stream of records", async () => {
    const xml = `<f xmlns="u"><title>t</title><e id="1"><e id="2"><n>x</n></e></e></f>`;
    for (const flags of [["--each", "//e"], ["--each", "/p:f//p:e[@id]", "--ns", "p=u"]]) {
      const { schema } = await infer([xml], ...flags);
      assertEquals([...schema.streamSync(xml)].map(({ id, n }) => [id, n]), [[1, undefined], [2, "x"]]);
    }
    const { schema } = await infer([xml], "--each", "/f/*");
    assertEquals([...schema.streamSync(xml)].map(({ kind }) => kind), ["title", "e"]);
  });

  it("prints no schema unless it has read every sample", async () => {
    for (
      const [args, xml, words] of [["--sequence", "<a/><b/>", '"b"'], ["-", "<a>", "(stdin):1"], [
        "--each //z",
        "<a/>",
        "nothing matched",
      ]]
    ) {
      const { status, stdout, stderr } = await xylem(`infer ${args}`, xml);
      assertEquals([status, stdout], [1, ""]);
      assertStringIncludes(stderr, words);
    }
    for (const xpath of ["a/b", "//a/@k", "//a[b]"]) assertEquals((await xylem(`infer --each ${xpath}`)).status, 2);
  });

  it("takes any depth and any number of names", async () => {
    const names = Array.from({ length: 10_000 }, (_, index) => `n${index}`);
    const deep = names.map((name) => `<${name}>`).join("") + names.toReversed().map((name) => `</${name}>`).join("");
    assert((await output("infer --max-depth 10000", deep)).length < 100 * names.length);
    const { entries } = await dataOf(`<r>${names.slice(0, 600).map((name) => `<${name}>v</${name}>`).join("")}</r>`);
    assertEquals(entries.n599, "v");
  });

  it("loses no value of any documents", async () => {
    const texts = [...TEXTS, "1", "true", "2031-07-04"];
    const documents = documentsOf(["a", "b", "c", "p:a", "value", "__proto__"], ["k", "a", "p:k", "value"], texts);
    await fc.assert(
      fc.asyncProperty(fc.array(documents, { minLength: 1, maxLength: 2 }), async (all) => void await dataOf(...all)),
      { seed: 1, numRuns: 40 },
    );
  });

  it("writes modules that type-check", () => assertEquals(typeErrors(modules), ""));
});
