/** Reads random documents through every entry point, and compares what they should agree on. */
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { parseXml, xpath } from "../../mod.ts";
import { damagedDocuments, documents as anyDocuments } from "../support/documents.ts";
import { documents, namespaceOptions, plainPaths, xpaths } from "./documents.ts";
import { innerXml, naming, outerXml, reading, REFUSED, reporting, scanning, selecting, streaming } from "./routes.ts";

const RUNS = { numRuns: Number(Deno.env.get("RUNS") ?? 150), seed: Number(Deno.env.get("SEED") ?? 1) };

const forAll = (...parts) => fc.assert(fc.asyncProperty(...parts), RUNS);
const byUri = namespaceOptions.map((xpathNamespaces) => xpathNamespaces ? { xpathNamespaces } : {});

/** Asks each route, and gives the answer of the first, which all that do not refuse must share. */
async function agreed(routes, ask) {
  const [[first, reference], ...others] = Object.entries(routes);
  const expected = await ask(reference);
  for (const [name, route] of others) {
    const answer = await ask(route);
    if (answer !== REFUSED) assertEquals(answer, expected, `"${name}" differs from "${first}"`);
  }
  return expected;
}

async function faultOf(read) {
  try {
    await read();
  } catch ({ name, code, reason, line, column, offset }) {
    return { name, code, reason, line, column, offset };
  }
}

describe("all entry points agree", () => {
  it("on what a path finds", async () => {
    let found = 0;
    await forAll(documents, plainPaths, byUri, async (...question) => {
      found += (await agreed({ ...selecting, scanning }, (route) => route(...question))).length;
    });
    assert(found > RUNS.numRuns / 2);
  });

  it("on what an XPath finds", async () => {
    let found = 0;
    await forAll(documents, xpaths, byUri, async (...question) => {
      found += (await agreed(selecting, (route) => route(...question))).length;
    });
    assert(found > RUNS.numRuns / 4);
  });

  it("on what streams", async () => {
    const verdicts = new Set();
    await forAll(xpaths, async (path) => void verdicts.add(await agreed(streaming, (route) => route(path))));
    assertEquals(verdicts.size, 2);
  });

  it("on names, namespaces and text", () =>
    forAll(fc.oneof(documents, anyDocuments), async (xml) => void await agreed(naming, (route) => route(xml))));

  it("on an element's content as XML", () =>
    forAll(documents, fc.boolean(), async (xml, autoDecodeEntities) => {
      await agreed(innerXml, (route) => route(xml, { autoDecodeEntities }));
    }));

  it("on an element as XML, whose values keep the namespaces that they name", () =>
    forAll(documents, xpaths, byUri, async (xml, path, options) => {
      const copies = await agreed(outerXml, (route) => route(xml, path, options));
      const types = (node) =>
        xpath(node, "descendant-or-self::*/@*[local-name() = 'type']").map(({ text, parent }) =>
          xpath(parent, `string(namespace::*[name() = substring-before('${text}', ':')])`)
        );
      assertEquals(copies.map((copy) => types(parseXml(copy).root)), xpath(parseXml(xml), path, options).map(types));
    }));

  it("on a fault and its place", () =>
    forAll(damagedDocuments, fc.boolean(), fc.constantFrom(1000, 3), async (xml, lenient, maxDepth) => {
      const options = { lenient, maxDepth, documentMode: "document", xpathNamespaces: {} };
      await agreed(reading, (route) => faultOf(() => route(xml, options)));
    }));

  it("on the place of a fault that they report", () =>
    forAll(damagedDocuments, async (xml) => {
      const fault = await faultOf(() => parseXml(xml));
      if (fault === undefined || /prefix|namespace/.test(fault.code)) return;
      await agreed({ tree: () => [fault.line, fault.column], ...reporting }, (route) => route(xml));
    }));
});
