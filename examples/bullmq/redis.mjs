// The connection to Redis, and a Redis of our own for a run on one machine.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { Redis } from "ioredis";

export const QUEUE = "xml-to-json-lines";

/** Fails at once if Redis cannot be reached. A connection that is lost later is made again. */
export async function connect(url) {
  const connection = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null });
  let cause;
  connection.on("error", (error) => cause = error);
  try {
    await connection.connect();
    return connection;
  } catch (error) {
    connection.disconnect();
    throw new Error(`Cannot reach Redis: ${(cause ?? error).message}`);
  }
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a server that only this machine can reach and that saves nothing, and gives its URL. */
export async function startRedis(cleanups) {
  const port = await freePort();
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", ""];
  // `detached` puts the server in its own process group, so Ctrl-C does not stop it before our connections are closed.
  const server = spawn("redis-server", args, { stdio: ["ignore", "pipe", "inherit"], detached: true });
  await once(server, "spawn").catch(() => {
    throw new Error("Cannot start redis-server: install it, or give --redis URL");
  });
  const ended = once(server, "exit");
  cleanups.push(() => server.kill() && ended);
  for await (const line of createInterface(server.stdout)) {
    if (!line.includes("Ready to accept connections")) continue;
    setImmediate(() => server.stdout.resume());
    return `redis://127.0.0.1:${port}`;
  }
  throw new Error("redis-server ended before it was ready");
}
