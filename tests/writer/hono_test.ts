import { assert, assertEquals, assertInstanceOf, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Hono } from "hono";
import { stream } from "hono/streaming";
import { Writer, XmlWriteError } from "../../writer.ts";

const SHOP = { prefix: "s", uri: "urn:example:shop" };

/** Serves a catalogue of `count` seeds on loopback. `ended` gives what ended the producing loop. */
async function withCatalogue(count: number, client: (response: Response, ended: Promise<unknown>) => Promise<void>) {
  const ended = Promise.withResolvers<unknown>();
  const app = new Hono().get("/", (c) =>
    stream(c, async (sink) => {
      const writer = new Writer(sink, { prettyPrint: true, addEntities: [{ entity: "firm", value: "Ash & Elm" }] });
      try {
        await writer.writeStartDocument("1.0", "utf-8");
        await writer.writeStartElement("catalogue", SHOP);
        await writer.writeNamespace("m", "urn:example:meta");
        for (let i = 0; i < count; i++) {
          await writer.writeStartElement("seed", { ...SHOP, attributes: { "m:id": String(i) } });
          await writer.writeElement("m:grower", {}, "&firm; 🌱");
          await writer.writeEndElement();
        }
        await writer.writeEndDocument();
        await writer.close();
        ended.resolve("complete");
      } catch (error) {
        ended.resolve(error);
      }
    }));
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, app.fetch);
  try {
    await client(await fetch(`http://127.0.0.1:${server.addr.port}/`), ended.promise);
  } finally {
    await server.shutdown();
  }
}

describe("Writer on Hono's stream", () => {
  it("streams a namespaced, pretty-printed catalogue to a client", () =>
    withCatalogue(5000, async (response, ended) => {
      const seed = (i: number) => `  <s:seed m:id="${i}">\n    <m:grower>Ash &amp; Elm 🌱</m:grower>\n  </s:seed>\n`;
      assertEquals(
        await response.text(),
        '<?xml version="1.0" encoding="UTF-8"?>\n<s:catalogue xmlns:s="urn:example:shop" xmlns:m="urn:example:meta">\n' +
          `${Array.from({ length: 5000 }, (_, i) => seed(i)).join("")}</s:catalogue>\n`,
      );
      assertEquals(await ended, "complete");
    }));

  it("ends an endless producer when the client disconnects", () =>
    withCatalogue(Infinity, async (response, ended) => {
      const reader = response.body!.getReader();
      assert(new TextDecoder().decode((await reader.read()).value).startsWith("<?xml"));
      await reader.cancel();
      const error = await ended;
      assertInstanceOf(error, XmlWriteError);
      assertStringIncludes(error.message, "aborted");
    }));
});
