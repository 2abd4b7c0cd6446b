// Stands in for the network in the examples. `fetch` is answered here, and a server gets a free port on loopback.
import assert from "node:assert/strict";
import { once } from "node:events";
import { Server } from "node:http";

const FILES = {
  "http://localhost:3000/seeds": '<seeds><seed id="1">Basil</seed></seeds>',
  "https://example.com/dump.xml": `<mediawiki>${"<page><title>Basil</title></page>".repeat(200)}</mediawiki>`,
};

const realFetch = fetch;
globalThis.fetch = (url, { headers = {} } = {}) => {
  const file = FILES[url];
  if (file === undefined) return Promise.reject(new Error(`No stand-in for ${url}`));
  const [first, last] = headers.Range?.match(/\d+/g).map(Number) ?? [0, file.length - 1];
  const body = file.slice(first, last + 1);
  return Promise.resolve(
    new Response(body, { status: headers.Range ? 206 : 200, headers: { "Content-Length": body.length } }),
  );
};

const started = [];
const { listen } = Server.prototype;
Server.prototype.listen = function () {
  started.push(once(this, "listening").then(() => this));
  return listen.call(this, 0, "127.0.0.1");
};

/** Sends a good order and a bad one to each server that the last example has started, and stops it. */
export async function tryServers(): Promise<void> {
  for (const server of await Promise.all(started.splice(0))) {
    try {
      for (const [quantity, status] of [["2", 201], ["two", 400]]) {
        const body = `<order id="7" quantity="${quantity}"/>`;
        const response = await realFetch(`http://127.0.0.1:${server.address().port}/orders`, { method: "POST", body });
        assert.equal(response.status, status, await response.text());
      }
    } finally {
      server.closeAllConnections();
      server.close();
    }
  }
}
