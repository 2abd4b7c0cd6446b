/** What two checkouts take turns at. Every work keeps to the released API, so that it runs on any release. */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseXml, xmlScanner, xpath } from "../../mod.ts";
import { editXml } from "../../src/edit/mod.ts";
import { fromObject, streamObjects, toObject } from "../../src/objects/mod.ts";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { x } from "../../converter.ts";
import { PRODUCT, PRODUCTS } from "../converter/products.ts";
import { thisRuntime } from "../file/commands.ts";
import { cut, generate, MESSAGE, type Shape, SHAPES, streamOf } from "../harness/documents.ts";
import { largeFile } from "../harness/files.ts";
import type { Prepared, Run } from "../harness/suite.ts";
import { consume } from "../reader/values.ts";
import { pullEach, pullSync, scanAll, selecting } from "../reader/xylem.ts";
import { Utf8Output, WAYS } from "../writer/outputs.ts";
import { DATA } from "../writer/records.ts";
import { STATEMENT, statementSchema } from "../xsd/statement.ts";

/** Sets up, untimed, and gives what to time. */
export type TurnWork = () => Prepared;

const PRODUCT_PATH = "/catalog/product";
const QUERY = "count(//*[not(*) or @*[1] = '1'])";

const chunked = (bytes: Uint8Array) => streamOf(cut(bytes, 64 << 10));

/** A slow work needs a smaller `size`, or a round has too few runs for the fastest to mean much. */
function on(shape: Shape, prepare: (bytes: Uint8Array) => Prepared, size = 1 << 20): TurnWork {
  return () => prepare(new TextEncoder().encode(generate(shape, size)));
}

const onRecords = (prepare: (bytes: Uint8Array) => Prepared, size?: number) => on(SHAPES.records, prepare, size);

/** One message is read too fast for the clock, so a run reads a hundred. */
function onMessages(read: (bytes: Uint8Array) => unknown): TurnWork {
  return () => {
    const bytes = MESSAGE.bytes();
    return () => Array.from({ length: 100 }, () => read(bytes)).at(-1);
  };
}

async function lastOf(items: AsyncIterable<unknown>): Promise<unknown> {
  let last;
  for await (const item of items) last = item;
  return last;
}

/** V8 joins a concatenated string only when it is first used, which `charCodeAt` brings into the time. */
function writing<T>(data: T, write: (data: T) => string): Prepared {
  return { run: () => write(data).charCodeAt(1), verify: () => write(data) };
}

function writer(way: string): TurnWork {
  return () => {
    const [write, output] = [WAYS[way](DATA.records()), new Utf8Output()];
    return { run: () => write(output.clear()), verify: () => output.bytes };
  };
}

function editing(path: string, size?: number): TurnWork {
  return onRecords((bytes) => () => {
    const editor = editXml(bytes);
    editor.set(path, "1");
    return editor.toBytes();
  }, size);
}

/** The command, from its start to its exit. It is bundled beside this module. */
function command(megabytes: number, ...args: string[]): TurnWork {
  return (): Run => {
    const [program, ...flags] = thisRuntime();
    const main = fileURLToPath(new URL("command/main.js", import.meta.url));
    const file = largeFile("catalog", SHAPES.records, megabytes * 1e6);
    return () => execFileSync(program, [...flags, main, ...args, file], { maxBuffer: Infinity, stdio: "pipe" });
  };
}

function count(read: (see: () => void) => void): number {
  let seen = 0;
  read(() => seen++);
  return seen;
}

const NAME = { path: "catalog/product/name" };
const CATALOG = x.document("catalog", PRODUCT.array("product"));
const BY_ITEM = PRODUCT.array(`${PRODUCT_PATH}[price >= 0]`);

export const WORKS: Record<string, TurnWork> = {
  "scanner: one path": onRecords((bytes) => consume((see) => xmlScanner(bytes, selecting(NAME, see)))),
  "scanner: everything": on(SHAPES.attributes, (bytes) => consume((see) => scanAll(bytes, see))),
  "scanner: no SIMD": onRecords((bytes) => consume((see) => scanAll(bytes, see, { simd: false }))),
  "scanner: message": onMessages((bytes) => count((see) => scanAll(bytes, see))),
  "pull: sync": on(SHAPES.namespaced, (bytes) => consume((see) => pullSync(bytes, see))),
  "pull: async": onRecords((bytes) => consume((see) => pullEach(chunked(bytes), see))),
  "pull: message": onMessages((bytes) => count((see) => pullSync(bytes, see))),
  "tree: parse and query": on(SHAPES.cells, (bytes) => () => xpath(parseXml(bytes), QUERY)),
  "tree: message": onMessages((bytes) => xpath(parseXml(bytes), QUERY)),
  "converter: parse": onRecords((bytes) => () => PRODUCTS.parseSync(bytes)),
  "converter: stream": onRecords((bytes) => () => lastOf(PRODUCTS.stream(chunked(bytes)))),
  "converter: tree of each item": onRecords((bytes) => () => BY_ITEM.parseSync(bytes), 128 << 10),
  "converter: message": onMessages((bytes) => PRODUCTS.parseSync(bytes)),
  "converter: write": onRecords((bytes) => writing(PRODUCTS.parseSync(bytes), (data) => PRODUCTS.writeSync(data))),
  "converter: write a document": onRecords((bytes) =>
    writing(CATALOG.parseSync(bytes), (all) => CATALOG.writeSync(all))
  ),
  "objects: toObject": onRecords((bytes) => () => toObject(bytes)),
  "objects: stream": onRecords((bytes) => () => lastOf(streamObjects(chunked(bytes), PRODUCT_PATH))),
  "objects: fromObject": onRecords((bytes) => writing(toObject(bytes), fromObject)),
  "objects: message": onMessages((bytes) => toObject(bytes)),
  "edit: one match": editing("/*/*[ceiling(last() div 2)]/@edited"),
  "edit: many matches": editing("//stock", 64 << 10),
  "xsd: validate": on(STATEMENT, (bytes) => {
    const xsd = loadXsdSync("schema.xsd", () => statementSchema());
    return () => xsd.validateSync(bytes).valid;
  }),
  "writer: sync": writer("WriterSyncSink"),
  "writer: async": writer("Writer"),
  "command: check": command(40, "check"),
  "command: select": command(10, "select", PRODUCT_PATH, "-f", "@id", "-f", "name", "-f", "price"),
  "command: json --each": command(10, "json", "--each", PRODUCT_PATH),
  "command: format": command(10, "format"),
};
