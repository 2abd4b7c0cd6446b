/** A client that can send a part of a body, stop reading, and leave. */
import { once } from "node:events";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { createGunzip } from "node:zlib";

export function startPost(port: number, contentType = "application/xml") {
  const headers = { "Content-Type": contentType };
  return request({ host: "127.0.0.1", port, method: "POST", headers, agent: new Agent({ keepAlive: true }) });
}

export async function replyTo(outgoing): Promise<string> {
  const [response] = await once(outgoing, "response");
  return await text(response);
}

/** Resolves only once the server has taken the whole body, since many clients do not look at the reply before then. */
export async function post(port: number, body: string | Uint8Array, contentType?: string): Promise<string> {
  const outgoing = startPost(port, contentType);
  const [reply] = await Promise.all([replyTo(outgoing), once(outgoing.end(body), "finish")]);
  return reply;
}

/** The response, with none of its body read. */
export async function get(port: number) {
  const outgoing = request({ host: "127.0.0.1", port, headers: { "Accept-Encoding": "gzip" }, agent: false });
  const [response] = await once(outgoing.end(), "response");
  return response;
}

export function bodyOf(response): Promise<string> {
  if (response.headers["content-encoding"] !== "gzip") return text(response);
  const unpacked = createGunzip();
  return text(response.on("error", (error) => unpacked.destroy(error)).pipe(unpacked));
}

/** A promise with its `resolve`, as `Promise.withResolvers` gives after Node 20. */
export function later<T>(): {
  promise: Promise<T>;
  resolve: (value: T) => void;
} {
  let resolve;
  const promise = new Promise<T>((settle) => resolve = settle);
  return { promise, resolve };
}
