import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import express from "express";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { createServer } from "node:http";
import { connect, createServer as createHttp2Server } from "node:http2";
import { text } from "node:stream/consumers";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { get, later, post, replyTo, startPost } from "./client.ts";
import { type Options, READERS, STREAMING_READERS } from "./readers.ts";
import { SERVERS, serving } from "./servers.ts";

/** More than a connection's buffers hold, so the client is still sending when the reader stops. */
const LONG_TAIL = `<i>${"x".repeat(1000)}</i>`.repeat(8000) + "</l>";

/** Handlers that reply with the items, or with the reader's error. */
function replying(read, options: () => Options = () => ({})) {
  return { read: (request) => read(request, options()).then(String, (error) => `failed: ${error.message}`) };
}

for (const [server, start] of Object.entries(SERVERS)) {
  for (const [reader, read] of Object.entries(READERS)) {
    describe(`${reader} on ${server}`, () => {
      it("reads a good body, in the charset of its header", () =>
        serving(start(replying(read)), async (port) => {
          const xml = "<l><i>Café</i><i>2</i></l>";
          assertEquals(await post(port, xml), "Café,2");
          assertEquals(await post(port, Buffer.from(xml, "latin1"), "application/xml; charset=ISO-8859-1"), "Café,2");
        }));

      it("lets the reply to a bad body arrive", () =>
        serving(start(replying(read)), async (port) => {
          for (const tail of ["", LONG_TAIL]) assertMatch(await post(port, `<l><i></oops>${tail}`), /^failed: .*oops/);
        }));

      if (reader in STREAMING_READERS) {
        it("lets the reply arrive after an early exit", () =>
          serving(start(replying(read, () => ({ wanted: 1 }))), async (port) => {
            assertEquals(await post(port, `<l><i>first</i>${LONG_TAIL}`), "first");
          }));
      }

      it("lets the reply arrive after giving up on a stalled client", () =>
        serving(start(replying(read, () => ({ signal: AbortSignal.timeout(5) }))), async (port) => {
          const outgoing = startPost(port).on("error", () => {});
          outgoing.write("<l>");
          assertMatch(await replyTo(outgoing), /^failed: .*time/);
          outgoing.destroy();
        }));

      it("fails when the client goes away, even after a whole document", async () => {
        for (const sent of ["<l><i>1</i>", "<l><i>1</i></l>"]) {
          const started = later<{ outcome: Promise<string> }>();
          const watch = (request) => {
            const outcome = replying(read).read(request);
            started.resolve({ outcome });
            return outcome;
          };
          await serving(start({ read: watch }), async (port) => {
            const outgoing = startPost(port).on("error", () => {});
            outgoing.write(sent);
            const { outcome } = await started.promise;
            outgoing.destroy();
            assertMatch(await outcome, /^failed: /);
          });
        }
      });
    });
  }
}

for (const [reader, read] of Object.entries(READERS)) {
  describe(reader, () => {
    it("says so when middleware has read the body", () => {
      const app = express().use(express.text({ type: "*/xml" }));
      app.post("/", async (request, response) => response.send(await replying(read).read(request)));
      return serving(createServer(app), async (port) => {
        assertMatch(await post(port, "<l/>"), /^failed: .*already read; if middleware did/);
      });
    });

    it("reads a client's response in its charset, and destroys it after a fault", () => {
      const server = createServer((_request, response) => {
        response.setHeader("Content-Type", "text/xml; charset=windows-1251");
        response.write(Buffer.from("<l><i>\xcc\xe8\xf0</i>", "latin1"));
        if (isGood) response.end("</l>");
        else response.write("</oops>");
      });
      let isGood = true;
      return serving(server, async (port) => {
        assertEquals(await read(await get(port), {}), ["Мир"]);
        isGood = false;
        const response = await get(port);
        await assertRejects(() => read(response, {}), Error, "oops");
        assert(response.destroyed);
      });
    });

    it("lets the reply to a bad body arrive over HTTP/2", async () => {
      const reply = replying(read).read;
      const byRequest = createHttp2Server(async (request, response) => response.end(await reply(request)));
      const byStream = createHttp2Server().on("stream", async (stream) => {
        const body = await reply(stream);
        stream.respond();
        stream.end(body);
      });
      for (const server of [byRequest, byStream]) {
        await serving(server, async (port) => {
          const client = connect(`http://127.0.0.1:${port}`);
          const outgoing = client.request({ ":method": "POST" });
          const body = text(outgoing.end("<l></oops>")).finally(() => client.destroy());
          await once(client, "close");
          assertMatch(await body, /^failed: .*oops/);
        });
      }
    });
  });
}

describe("an Xsd's validate()", () => {
  const xsd = loadXsdSync(
    "n.xsd",
    () => '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="l" type="string"/></schema>',
  );
  const read = async (request) => (await xsd.validate(request)).issues.at(-1)?.message ?? "valid";
  for (const [server, start] of Object.entries(SERVERS)) {
    it(`reads a good body and a bad one on ${server}`, () =>
      serving(start({ read }), async (port) => {
        assertEquals(await post(port, Buffer.from("<l>é</l>", "latin1"), "application/xml; charset=latin1"), "valid");
        assertMatch(await post(port, `<l></oops>${LONG_TAIL}`), /oops/);
      }));
  }
});
