import { assertEquals, assertStringIncludes } from "@std/assert";
import { toArrayBuffer, toText } from "@std/streams";
import { describe, it } from "@std/testing/bdd";
import { Hono } from "hono";
import { validator } from "hono/validator";
import { x } from "../../converter.ts";
import { readFeed } from "../../examples/feed.ts";
import { keepAbove } from "../../examples/filter_gzip.ts";
import { summarise } from "../../examples/gpx.ts";
import { readInvoice, withoutLine } from "../../examples/invoice.ts";
import { readRows } from "../../examples/spreadsheet.ts";
import { readParagraphs } from "../../examples/word_text.ts";
import { openZip } from "../../src/archive/mod.ts";
import { bytesOf, zipOf } from "../archive/support.ts";

const open = (name) => Deno.openSync(new URL(`../../examples/data/${name}`, import.meta.url)).readable;

describe("the examples", () => {
  it("read a feed by namespace, with its CDATA and dates", async () => {
    assertEquals(await readFeed(open("feed.xml")), {
      title: "Allotment notes",
      self: "https://allotment.example/feed",
      posts: [{
        title: "Slugs & what stops them",
        link: "https://allotment.example/slugs",
        author: "Plot 12",
        published: new Date("2024-05-14T16:30:00Z"),
        tags: ["pests", "lettuce"],
        html: "<p>Copper tape: <em>no</em>.</p>",
      }, {
        title: "First frost",
        link: "https://allotment.example/frost",
        author: undefined,
        published: undefined,
        tags: [],
        html: undefined,
      }],
    });
  });

  it("sum up a track and pass over its bad point", async () => {
    assertEquals(await summarise(open("walk.gpx")), { points: 3, skipped: 1, metres: 222, climbed: 13 });
  });

  it("stream the rows of a spreadsheet, by the sheet's name", async () => {
    const book = await new Response(open("harvest.xlsx")).blob();
    assertEquals(await Array.fromAsync(readRows(book)), [
      { number: 1, cells: { A: "Crop", B: "Yield (kg)", C: "Picked" } },
      { number: 2, cells: { A: "Leeks", B: 12.5, C: new Date("2024-10-01"), E: true } },
    ]);
    assertEquals(await Array.fromAsync(readRows(book, "Notes")), [
      { number: 5, cells: { A: "Sow\rearly", C: 21, Z: "a", AA: new Date("2024-10-01T18:00Z") } },
    ]);
  });

  it("read the dates of a workbook that counts from 1904", async () => {
    const parts = {};
    for (const entry of (await openZip(await new Response(open("harvest.xlsx")).blob())).entries) {
      parts[entry.name] = String(await bytesOf(entry)).replace('date1904="0"', 'date1904="1"');
    }
    assertEquals((await Array.fromAsync(readRows(zipOf(parts))))[1].cells.C, new Date("2028-10-02"));
  });

  it("read an inline string alone, though its cell has a value too", async () => {
    const parts = {};
    for (const entry of (await openZip(await new Response(open("harvest.xlsx")).blob())).entries) {
      parts[entry.name] = String(await bytesOf(entry));
    }
    const cell = '<c t="inlineStr"><v>1.0</v><is><r><t>1.</t></r></is></c>';
    parts["xl/worksheets/sheet1.xml"] = `<worksheet><sheetData><row>${cell}</row></sheetData></worksheet>`;
    assertEquals(await Array.fromAsync(readRows(zipOf(parts))), [{ number: 1, cells: { A: "1." } }]);
  });

  it("stream the paragraphs of a document", async () => {
    const letter = await new Response(open("letter.docx")).blob();
    assertEquals(await Array.fromAsync(readParagraphs(letter)), ["Water weekly.", "Leeks\t12 kg", ""]);
  });

  it("read, change and write an invoice", async () => {
    const before = await readInvoice(open("invoice.xml"));
    const xml = await withoutLine(open("invoice.xml"), "2");
    assertStringIncludes(xml, '<cbc:InvoicedQuantity unitCode="KGM">2</cbc:InvoicedQuantity>');
    assertStringIncludes(before.supplier, "Seeds &amp; Sets");
    assertEquals(await readInvoice(xml), {
      ...before,
      notes: ["Line 2 was cancelled."],
      total: { currency: "EUR", value: 7.4 },
      lines: before.lines.slice(0, 1),
    });
  });

  it("filter a gzip stream into another", async () => {
    const { readable, writable } = new TransformStream();
    const [packed] = await Promise.all([
      toArrayBuffer(readable),
      keepAbove(110, open("walk.gpx").pipeThrough(new CompressionStream("gzip")), writable),
    ]);
    const xml = await toText(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")));
    assertEquals(x.number().array("/gpx/trk/trkseg/trkpt/ele").parseSync(xml), [112.5, 113]);
    assertStringIncludes(xml, '<gpx xmlns="http://www.topografix.com/GPX/1/1">');
  });
});

describe("Standard Schema", () => {
  const order = x.object({ sku: x.string("@sku").min(1), count: x.number().int().min(1) });

  /** A validator that uses only the Standard Schema interface, and nothing specific to Xylem. */
  const body = (schema) =>
    validator("json", async (_, c) => {
      const result = await schema["~standard"].validate(c.req.raw);
      return result.issues ? c.json(result.issues.map(({ path, message }) => ({ path, message })), 400) : result.value;
    });
  const app = new Hono().post("/orders", body(order), (c) => c.json(c.req.valid("json"), 201));
  const post = async (xml) => {
    const response = await app.request("/orders", {
      method: "POST",
      body: xml,
      headers: { "content-type": "text/xml" },
    });
    return [response.status, await response.json()];
  };

  it("lets a Hono route validate an XML body", async () => {
    assertEquals(await post('<order sku="p7"><count>3</count></order>'), [201, { sku: "p7", count: 3 }]);
    assertEquals(await post('<order sku="p7"><count>0</count></order>'), [400, [
      { path: ["count"], message: "The value 0 is less than minimum 1" },
    ]]);
    assertEquals((await post("<order>"))[0], 400);
    assertEquals((await post(undefined))[0], 400);
  });

  it("answers at once for input that is at hand", () => {
    const { version, vendor, validate } = order["~standard"];
    assertEquals([version, vendor], [1, "xylem"]);
    assertEquals(validate('<o sku="a" count="1"/>'), { value: { sku: "a", count: 1 } });
    assertEquals(validate({ sku: "a" }).issues[0].code, "invalid_type");
  });
});
