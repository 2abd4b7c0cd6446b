import { assert, assertEquals, assertInstanceOf, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import compression from "compression";
import express from "express";
import session from "express-session";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { Writer } from "../../writer.ts";
import { bodyOf, get, later } from "./client.ts";
import { SERVERS, serving } from "./servers.ts";

const TEXT = "x".repeat(10_000);
const listOf = (count: number) => `<l>${`<i>${TEXT}</i>`.repeat(count)}</l>`;

/**
 * Writes `count` items. A test can stop the writing early by lowering the result's `count`. The result's `ended`
 * resolves to "complete" or to the error.
 */
function producer(count: number, last = (writer: Writer): Promise<unknown> => writer.writeEndDocument()) {
  const ended = later<unknown>();
  const progress = { count, written: 0, ended: ended.promise, write };
  async function write(sink) {
    const writer = new Writer(sink);
    try {
      await writer.writeStartElement("l");
      for (; progress.written < progress.count; progress.written++) await writer.writeElement("i", {}, TEXT);
      await last(writer);
      await writer.close();
      ended.resolve("complete");
    } catch (error) {
      await writer.abort(error).catch(() => {});
      ended.resolve(error);
    }
  }
  return progress;
}

/** Resolves once an endless producer has stopped, which only backpressure can make it do. */
async function heldBack(progress): Promise<void> {
  for (let before = -1; progress.written > before; await sleep(40)) {
    before = progress.written;
    assert(before * TEXT.length < 100e6, "The producer runs ahead of the client");
  }
}

for (const [server, start] of Object.entries(SERVERS)) {
  describe(`Writer on ${server}`, () => {
    it("sends a short body and a long one", async () => {
      for (const count of [0, 100]) {
        const progress = producer(count);
        await serving(start(progress), async (port) => {
          assert(await bodyOf(await get(port)) === listOf(count));
          assertEquals(await progress.ended, "complete");
        });
      }
    });

    it("waits for a slow client, which then gets everything", () => {
      const progress = producer(Infinity);
      return serving(start(progress), async (port) => {
        const response = await get(port);
        await heldBack(progress);
        progress.count = progress.written + 50;
        assert(await bodyOf(response) === listOf(progress.count));
        assertEquals(await progress.ended, "complete");
      });
    });

    it("fails when the client goes away, while writing or while waiting", async () => {
      for (const waits of [false, true]) {
        const progress = producer(Infinity);
        await serving(start(progress), async (port) => {
          const response = await get(port);
          if (waits) await heldBack(progress);
          response.destroy();
          assert(await progress.ended !== "complete");
        });
      }
    });

    it("breaks the response off when it is aborted, so half a document cannot pass for a whole one", () => {
      const answered = later<void>();
      const progress = producer(100, (writer) => answered.promise.then(() => writer.writeElement("not a name")));
      return serving(start(progress), async (port) => {
        const response = await get(port);
        answered.resolve();
        await assertRejects(() => bodyOf(response));
        assertInstanceOf(await progress.ended, Error);
      });
    });
  });
}

describe("Writer behind one middleware", () => {
  const MIDDLEWARE = {
    compression: compression(),
    "compression that declines": compression({ filter: () => false }),
    "express-session": session({ secret: "test", resave: true, saveUninitialized: true }),
    "one that collects the body and returns nothing"(_request, response, next) {
      const chunks: Uint8Array[] = [];
      const { write, end } = response;
      response.write = (chunk) => void chunks.push(chunk);
      response.end = () => void (chunks.forEach((chunk) => write.call(response, chunk)), end.call(response));
      next();
    },
  };
  for (const [name, middleware] of Object.entries(MIDDLEWARE)) {
    it(`sends the whole body through ${name}`, () => {
      const progress = producer(100);
      const app = express().use(middleware).get("/", (_request, response) => progress.write(response.type("xml")));
      return serving(createServer(app), async (port) => {
        assert(await bodyOf(await get(port)) === listOf(100));
        assertEquals(await progress.ended, "complete");
      });
    });
  }
});
