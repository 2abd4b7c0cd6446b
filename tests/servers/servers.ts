/** Real servers on loopback, each set up as the manual shows. */
import { createAdaptorServer } from "@hono/node-server";
import compression from "compression";
import express from "express";
import session from "express-session";
import Fastify from "fastify";
import { Hono } from "hono";
import { once } from "node:events";
import { createServer } from "node:http";
import { PassThrough } from "node:stream";

export interface Handlers {
  /** Answers a POST. It is given the request as the framework has it, and never rejects. */
  read?(request): Promise<string>;
  /** Answers a GET by writing to the sink, and never rejects. */
  write?(sink): Promise<unknown>;
}

const XML = "application/xml";

function plain({ read, write }: Handlers) {
  return async (request, response) => {
    response.setHeader("Content-Type", XML);
    if (request.method === "POST") response.end(await read(request));
    else await write(response);
  };
}

const withSession = () => session({ secret: "test", resave: true, saveUninitialized: true });

export const SERVERS = {
  "node:http": (handlers: Handlers) => createServer(plain(handlers)),

  "Express with compression and express-session": (handlers: Handlers) =>
    createServer(express().use(compression({ level: 0 }), withSession()).all("/", plain(handlers))),

  async Fastify({ read, write }: Handlers) {
    const app = Fastify();
    app.addContentTypeParser(XML, (_request, body, done) => done(null, body));
    app.post("/", (request) => read(request.body));
    app.get("/", (_request, reply) => {
      const body = new PassThrough();
      write(body);
      return reply.type(XML).send(body);
    });
    await app.ready();
    return app.server;
  },

  Hono({ read, write }: Handlers) {
    const app = new Hono().post("/", async (c) => c.text(await read(c.req.raw)))
      .get("/", (c) => {
        const { readable, writable } = new TransformStream();
        write(writable);
        return c.body(readable, 200, { "Content-Type": XML });
      });
    return createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false });
  },
};

/** Gives the server's port to `use`, and stops the server afterwards. */
export async function serving(starting, use: (port: number) => Promise<void>): Promise<void> {
  const server = await starting;
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await use(server.address().port);
  } finally {
    server.closeAllConnections?.();
    await new Promise((resolve) => server.close(resolve));
  }
}
