import { assert, assertEquals, assertInstanceOf, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { StaxXmlParserSync, WriterSync, type WriterSyncOptions, WriterSyncSink, XmlWriteError } from "../../mod.ts";
import { type Call, calls, type Item, Model } from "./calls.ts";
import { recorded } from "./support.ts";

const RUNS = { seed: Number(Deno.env.get("SEED") ?? 1), numRuns: Number(Deno.env.get("RUNS") ?? 1000) };
const encoding = fc.constantFrom("UTF-8", "UTF-16", "ISO-8859-1", "US-ASCII");

// deno-lint-ignore no-explicit-any
const apply = (writer: any, [method, ...args]: Call) => writer[method](...args);

/** Makes the calls and ends the output. Each that fails must have written nothing. */
function write(calls: Call[], options: WriterSyncOptions) {
  const writer = new WriterSync(options);
  const accepted: Call[] = [];
  // The added element "last" becomes the root if the random calls have not written one.
  for (const call of [...calls, ["writeElement", "last"], ["writeEndDocument"]] as Call[]) {
    const before = writer.getXmlString();
    try {
      apply(writer, call);
      accepted.push(call);
    } catch (error) {
      assertInstanceOf(error, XmlWriteError);
      assertEquals(writer.getXmlString(), before);
    }
  }
  return { xml: writer.getXmlString(), accepted };
}

type Attribute = { name: string; uri?: string; local: string; value: string };

function element(name: string, uri: string | undefined, attributes: Attribute[]): Item {
  const own = attributes.filter(({ name }) => name !== "xmlns" && !name.startsWith("xmlns:"));
  return ["element", name, uri ?? "", own.map(({ uri, local, value }) => [uri ?? "", local, value])];
}

function readWithSaxes(xml: string): Item[] {
  const items: Item[] = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ name, uri, attributes }) => items.push(element(name, uri, Object.values(attributes))));
  parser.on("closetag", () => items.push(["/"]));
  parser.on("text", (text) => items.push(["text", text]));
  parser.on("cdata", (text) => items.push(["text", text]));
  parser.on("comment", (text) => items.push(["comment", text]));
  parser.on("processinginstruction", ({ target, body }) => items.push(["instruction", target, body]));
  parser.write(xml).close();
  return items;
}

function readWithOurs(xml: string): Item[] {
  const items: Item[] = [];
  for (const event of new StaxXmlParserSync(xml, { include: ["COMMENT", "PROCESSING_INSTRUCTION"] })) {
    if (event.type === "START_ELEMENT") {
      const attributes = Object.entries(event.attributesWithPrefix!).map(([name, a]) => ({
        ...a,
        name,
        local: a.localName,
      }));
      items.push(element(event.name, event.uri, attributes));
    } else if (event.type === "END_ELEMENT") items.push(["/"]);
    else if (event.type === "CHARACTERS" || event.type === "CDATA") items.push(["text", event.value]);
    else if (event.type === "COMMENT") items.push(["comment", event.value]);
    else if (event.type === "PROCESSING_INSTRUCTION") items.push(["instruction", event.target, event.data]);
  }
  return items;
}

/** Joins each run of text, and leaves out what is only layout: outside the root, or added by `prettyPrint`. */
function normalised(items: Item[], pretty: boolean): Item[] {
  const joined: Item[] = [];
  let depth = 0;
  for (const item of items) {
    depth += item[0] === "element" ? 1 : item[0] === "/" ? -1 : 0;
    if (item[0] !== "text") joined.push(item);
    else if (depth > 0) joined.push(["text", `${joined.at(-1)![0] === "text" ? joined.pop()![1] : ""}${item[1]}`]);
  }
  return joined.map(([kind, ...rest]): Item =>
    pretty && kind === "text" ? [kind, `${rest[0]}`.trimStart()] : [kind, ...rest]
  )
    .filter(([kind, text]) => kind !== "text" || text !== "");
}

describe("any sequence of calls", () => {
  it("fails having written nothing, or reads back the same in our parser and in saxes", () => {
    let elements = 0;
    fc.assert(
      fc.property(calls, fc.record({ encoding, prettyPrint: fc.boolean() }), (calls, options) => {
        const { xml, accepted } = write(calls, options);
        const model = new Model();
        for (const call of accepted) model.apply(call);
        const expected = model.isDocument ? model.items() : [element("wrap", "", []), ...model.items(), ["/"] as Item];
        for (const read of [readWithOurs, readWithSaxes]) {
          const items = read(model.isDocument ? xml : `<wrap>${xml}</wrap>`);
          assertEquals(normalised(items, options.prettyPrint), normalised(expected, options.prettyPrint), xml);
        }
        elements += expected.filter(([kind]) => kind === "element").length;
      }),
      RUNS,
    );
    assert(elements > 3 * RUNS.numRuns, "too few calls were accepted to show anything");
  });

  it("stays well-formed when forbidden characters are replaced or removed", () => {
    const invalidCharacters = fc.constantFrom("replace" as const, "remove" as const);
    fc.assert(
      fc.property(calls, fc.record({ encoding, invalidCharacters }), (calls, options) => {
        const { xml } = write([["writeStartDocument"], ...calls], options);
        assertEquals(normalised(readWithOurs(xml), false), normalised(readWithSaxes(xml), false));
      }),
      { ...RUNS, numRuns: RUNS.numRuns / 4 },
    );
  });

  it("gives the same bytes in the three writers at any buffer size", async () => {
    const options = fc.record({ encoding, prettyPrint: fc.boolean(), bufferSize: fc.integer({ min: 1, max: 64 }) });
    await fc.assert(
      fc.asyncProperty(calls, options, async (calls, options) => {
        const { xml, accepted } = write(calls, options);
        const chunks: string[] = [];
        const sync = new WriterSyncSink({ write: (chunk) => chunks.push(chunk) }, options);
        const [writer, recorder] = recorded(options);
        for (const call of accepted) [sync, writer].forEach((each) => apply(each, call));
        await writer.close();
        assert(chunks.every((chunk) => chunk.isWellFormed()));
        assertEquals(chunks.join(""), xml);
        const label = { "UTF-16": "utf-16le", "ISO-8859-1": "latin1" }[options.encoding as string] ?? "utf-8";
        assertEquals(new TextDecoder(label, { fatal: true }).decode(recorder.bytes), xml);
      }),
      { ...RUNS, numRuns: RUNS.numRuns / 4 },
    );
  });

  it("makes Writer reject where a sync writer throws", async () => {
    await fc.assert(
      fc.asyncProperty(calls, async (calls) => {
        const { accepted } = write(calls, {});
        const [writer] = recorded();
        for (const [index, call] of calls.entries()) {
          if (accepted[index] !== call) return void await assertRejects(() => apply(writer, call), XmlWriteError);
          await apply(writer, call);
        }
      }),
      { ...RUNS, numRuns: RUNS.numRuns / 10 },
    );
  });
});
