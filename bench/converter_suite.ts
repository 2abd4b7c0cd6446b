/** The converter beside its peers and the bare scanner, and its memory on 1 GiB. */
import { x } from "../converter.ts";
import { PRODUCT, PRODUCTS, RECORDS, scanProducts } from "./converter/products.ts";
import { cut, generate, generateChunks, MESSAGE, SHAPES, streamOf } from "./harness/documents.ts";
import type { Contender, Probe, Run, Suite } from "./harness/suite.ts";

const decoder = new TextDecoder();
const peers = () => import("./converter/peers.ts");

/** The same products, by a selector that needs a tree of each item, and by one that needs that of the document. */
const BY_ITEM = PRODUCT.array("/catalog/product[price >= 0]");
const BY_DOCUMENT = PRODUCT.array("(/catalog/product)[@id]");

async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Engines put off joining a string's pieces until it is searched or written, which is part of the work. */
function joined(text: string): string | undefined {
  return text.includes("<") ? text : undefined;
}

const FAST_XML_PARSER: Contender = async (bytes) => {
  const { parseProducts } = await peers();
  return () => parseProducts(decoder.decode(bytes));
};

/** The first runs that keep 100,000 objects mostly time the heap's growth, so each contender runs for 1.5 s first. */
function warmed(contenders: Record<string, Contender>): Record<string, Contender> {
  const warm = (contender: Contender): Contender => async (bytes) => {
    const run = await contender(bytes) as Run;
    for (const end = performance.now() + 1500; performance.now() < end;) await run();
    return run;
  };
  return Object.fromEntries(Object.entries(contenders).map(([name, contender]) => [name, warm(contender)]));
}

function streaming(schema: typeof PRODUCTS): Probe["cases"][string] {
  return async (scale) => {
    let items = 0;
    for await (const _ of schema.stream(streamOf(generateChunks(SHAPES.records, scale * 2 ** 30)))) items++;
    return `${items} items`;
  };
}

const NESTED = x.object({ text: x.string("."), first: x.string("a/@k") }).array("//a");
const WITH_TITLE = x.object({ name: x.string(), title: x.string("/catalog/title"), note: x.string("../note") }).array(
  "//product",
);

export default [
  {
    kind: "comparison",
    name: "read 100,000 records",
    documents: [RECORDS],
    contenders: warmed({
      "converter": (bytes) => () => PRODUCTS.parseSync(bytes),
      "converter no-simd": (bytes) => () => PRODUCTS.parseSync(bytes, { simd: false }),
      "scanner": (bytes) => () => scanProducts(bytes),
      "fast-xml-parser": FAST_XML_PARSER,
      "camaro": async (bytes) => {
        const { transformProducts } = await peers();
        return () => transformProducts(bytes);
      },
    }),
    ratios: [
      { contender: "converter", peer: "fast-xml-parser", atLeast: 15 },
      { contender: "converter", peer: "camaro", atLeast: 3 },
      { contender: "converter", peer: "scanner", atLeast: 0.6 },
      { contender: "converter", peer: "converter no-simd", atLeast: 1.3 },
    ],
  },
  {
    kind: "comparison",
    name: "other routes",
    documents: [RECORDS],
    contenders: warmed({
      "automaton": (bytes) => () => PRODUCTS.parseSync(bytes),
      "stream()": (bytes) => () => collect(PRODUCTS.stream(streamOf(cut(bytes, 65536)))),
      "tree of each item": (bytes) => () => BY_ITEM.parseSync(bytes),
      "tree of the document": (bytes) => () => BY_DOCUMENT.parseSync(bytes),
    }),
    ratios: ["stream()", "tree of each item", "tree of the document"].map((contender) => ({
      contender,
      peer: "automaton",
    })),
  },
  {
    kind: "comparison",
    name: "read a 2 KiB message",
    documents: [MESSAGE],
    contenders: { "converter": (bytes) => () => PRODUCTS.parseSync(bytes), "fast-xml-parser": FAST_XML_PARSER },
    ratios: [{ contender: "converter", peer: "fast-xml-parser", atLeast: 8 }],
  },
  {
    kind: "comparison",
    name: "write 100,000 records",
    documents: [RECORDS],
    contenders: {
      "converter": (bytes) => {
        const products = PRODUCTS.parseSync(bytes);
        return () => joined(PRODUCTS.writeSync(products));
      },
      "fast-xml-parser": async (bytes) => {
        const build = (await peers()).builderFor(PRODUCTS.parseSync(bytes));
        return () => joined(build());
      },
    },
    ratios: [{ contender: "converter", peer: "fast-xml-parser", atLeast: 6 }],
  },
  {
    kind: "probe",
    name: "stream 1 GiB",
    cases: {
      "automaton": streaming(PRODUCTS),
      "tree of each item": streaming(BY_ITEM),
      "into writeToStream()": async (scale) => {
        let bytes = 0;
        const products = PRODUCTS.stream(streamOf(generateChunks(SHAPES.records, scale * 2 ** 30)));
        await PRODUCTS.writeToStream(products, new WritableStream({ write: (chunk) => void (bytes += chunk.length) }));
        return `${bytes} bytes`;
      },
    },
    maxRssMiB: 160,
  },
  {
    kind: "growth",
    name: "growth",
    cases: {
      "matches inside matches": (scale) => {
        // A shallower one fits in the young generation, and so is several times faster for each level.
        const xml = '<a k="1">x'.repeat(40_000 * scale) + "</a>".repeat(40_000 * scale);
        return () => NESTED.parseSync(xml, { maxDepth: Infinity });
      },
      "a selector that leaves each item": (scale) => {
        const xml = generate(SHAPES.records, scale << 19);
        return () => WITH_TITLE.parseSync(xml);
      },
      "every item invalid": (scale) => {
        const xml = generate(SHAPES.records, scale << 19).replaceAll("<price>", "<price>$");
        return () => PRODUCTS.safeParseSync(xml);
      },
    },
    atMost: 20,
  },
] satisfies Suite;
