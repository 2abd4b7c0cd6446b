/** Objects with no schema: speed beside fast-xml-parser and `JSON.parse`, the commands' memory, and extremes. */
import { XMLBuilder, XMLParser } from "fast-xml-parser";
import { parse as parseWithTxml } from "txml";
import { run } from "../src/cli/run.ts";
import { fromObject, streamObjectsSync, toObject } from "../src/objects/mod.ts";
import { generate, generateChunks, MESSAGE, shapeDocuments, SHAPES } from "./harness/documents.ts";
import { NotInstalled } from "./harness/prepared.ts";
import type { Contender, Probe, Suite } from "./harness/suite.ts";

const decoder = new TextDecoder();
/** With these options fast-xml-parser gives Xylem's default shape. Its trimming is left on, which makes it faster. */
const PEER_SHAPE = { ignoreAttributes: false, attributeNamePrefix: "@" };
const PEER_READING = { ...PEER_SHAPE, parseTagValue: false, ignoreDeclaration: true, ignorePiTags: true };

/** Removes white space and sorts keys, so that results which differ only in trimming or key order compare equal. */
function comparable(value: unknown): unknown {
  if (typeof value === "string") return value.replace(/\s+/g, "");
  if (Array.isArray(value)) return value.map(comparable);
  return Object.entries(value!).map(([key, inner]) => [key, comparable(inner)])
    .filter(([key, inner]) => key !== "#text" || inner !== "").sort(([a], [b]) => a! < b! ? -1 : 1);
}

interface TxmlNode {
  tagName: string;
  attributes: Record<string, unknown>;
  children: (TxmlNode | string)[];
}

function inShape({ attributes, children }: TxmlNode): unknown {
  const text = children.filter((child) => typeof child === "string").join("");
  const elements = children.filter((child) => typeof child !== "string").filter(({ tagName }) => tagName[0] !== "?");
  const entries = [
    ...Object.entries(attributes).map(([name, value]) => [`@${name}`, value]),
    ...[...new Set(elements.map(({ tagName }) => tagName))].map((name) => {
      const values = elements.filter(({ tagName }) => tagName === name).map(inShape);
      return [name, values.length === 1 ? values[0] : values];
    }),
  ];
  return entries.length === 0 ? text : { ...Object.fromEntries(entries), "#text": text };
}

function reading(prepare: (bytes: Uint8Array) => () => unknown): Contender {
  return (bytes) => {
    const read = prepare(bytes);
    return { run: read, verify: () => comparable(read()) };
  };
}

/** All start from bytes. Speed is counted in the bytes of the XML, also for `JSON.parse`. */
const READERS: Record<string, Contender> = {
  "toObject": reading((bytes) => () => toObject(bytes)),
  "fast-xml-parser": reading((bytes) => {
    const parser = new XMLParser(PEER_READING);
    return () => parser.parse(decoder.decode(bytes));
  }),
  "Bun.XML": reading((bytes) => {
    const { XML } = (globalThis as { Bun?: { XML?: { parse(bytes: Uint8Array): unknown } } }).Bun ?? {};
    if (XML === undefined) throw new NotInstalled("Bun's parser");
    return () => XML.parse(bytes);
  }),
  // txml gives nodes, and checks little. Putting them into the shape of the others is not timed.
  "txml": (bytes) => {
    const run = () => parseWithTxml(decoder.decode(bytes), { decodeEntities: true, selfClosingTags: [] });
    return {
      run,
      verify: () =>
        comparable(
          inShape({ tagName: "", attributes: {}, children: run().filter((node) => typeof node !== "string") }),
        ),
    };
  },
  "JSON.parse": reading((bytes) => {
    const json = new TextEncoder().encode(JSON.stringify(toObject(bytes)));
    return () => JSON.parse(decoder.decode(json));
  }),
};

/** V8 joins a concatenated string only when it is first used, so `charCodeAt` is called to include that in the time. */
function writing(write: (object: object) => string): Contender {
  return (bytes) => {
    const object = toObject(bytes);
    return { run: () => write(object).charCodeAt(1), verify: () => toObject(write(object)) };
  };
}

const peerBuilder = new XMLBuilder({ ...PEER_SHAPE, suppressBooleanAttributes: false });
const WRITERS: Record<string, Contender> = {
  "fromObject": writing((object) => fromObject(object)),
  "fast-xml-parser": writing((object) => peerBuilder.build(object)),
};

/** Runs the command in this process, and counts its output. */
async function command(args: string[], chunks: Iterable<Uint8Array>): Promise<string> {
  let length = 0;
  const sink = {
    write(chunk: string | Uint8Array, done: () => void) {
      length += chunk.length;
      done();
    },
    on() {},
  };
  const stdin = (async function* () {
    yield* chunks;
  })();
  const status = await run(args, { stdin, stdout: sink, stderr: sink });
  if (status !== 0) throw new Error(`The command ended with status ${status}`);
  return `${(length / 2 ** 20).toFixed(0)} MiB printed`;
}

function* jsonLines(size: number): Generator<Uint8Array> {
  const products = [...streamObjectsSync(generate(SHAPES.records, 64 << 10), "/catalog/product")];
  const block = new TextEncoder().encode(products.map((product) => `${JSON.stringify(product)}\n`).join(""));
  for (let length = 0; length < size; length += block.length) yield block.slice();
}

const EXTREMES: Record<string, (count: number) => string> = {
  "distinct names": (count) => `<r>${Array.from({ length: count }, (_, i) => `<n${i}/>`).join("")}</r>`,
  "levels": (count) => "<a>".repeat(count) + "</a>".repeat(count),
};

/**
 * Each extreme document is read and written back once, at two sizes. If the work were quadratic, the larger would take
 * 100 times as long.
 */
const THERE_AND_BACK: Probe["cases"] = Object.fromEntries(
  Object.entries(EXTREMES).flatMap(([name, documentOf]) =>
    [100_000, 1_000_000].map((count) => [
      `${count} ${name}`,
      () => `${fromObject(toObject(documentOf(count), { maxDepth: Infinity })).length} characters`,
    ])
  ),
);

export default [
  {
    kind: "comparison",
    name: "toObject",
    documents: shapeDocuments(),
    takesFolder: true,
    contenders: READERS,
    ratios: [
      { contender: "toObject", peer: "fast-xml-parser", atLeast: 15 },
      { contender: "toObject", peer: "JSON.parse", atLeast: 0.75 },
      { contender: "toObject", peer: "txml" },
      { contender: "toObject", peer: "Bun.XML" },
    ],
  },
  {
    kind: "comparison",
    name: "2 KiB message",
    documents: [MESSAGE],
    contenders: READERS,
    ratios: [
      { contender: "toObject", peer: "fast-xml-parser", atLeast: 8 },
      { contender: "toObject", peer: "JSON.parse" },
    ],
  },
  {
    kind: "comparison",
    name: "fromObject",
    documents: [...shapeDocuments(), MESSAGE],
    contenders: WRITERS,
    ratios: [{ contender: "fromObject", peer: "fast-xml-parser", atLeast: 5 }],
  },
  {
    kind: "probe",
    name: "1 GiB through the command",
    maxRssMiB: 160,
    cases: {
      "json --each": (scale) =>
        command(["json", "--each", "/catalog/product"], generateChunks(SHAPES.records, scale * 2 ** 30)),
      "from-json --each": (scale) => command(["from-json", "--each", "/catalog/product"], jsonLines(scale * 2 ** 30)),
    },
  },
  { kind: "probe", name: "extreme documents", cases: THERE_AND_BACK },
] satisfies Suite;
