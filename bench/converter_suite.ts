/** The converter beside its peers and the bare scanner, and its memory on 1 GiB. */
import { x } from "../converter.ts";
import { byHand, bySchema, FEATURES } from "./converter/features.ts";
import { PRODUCT, PRODUCTS, RECORDS, scanProducts } from "./converter/products.ts";
import { takeTurns } from "./converter/turns.ts";
import { cut, generate, generateChunks, MESSAGE, SHAPES, streamOf } from "./harness/documents.ts";
import { shapeFiles } from "./harness/files.ts";
import type { Contender, Probe, Run, Suite } from "./harness/suite.ts";

const decoder = new TextDecoder();
const encoder = new TextEncoder();
const peers = () => import("./converter/peers.ts");

/** Both select the same products as `PRODUCTS`. `BY_ITEM` needs a tree of each item, `BY_DOCUMENT` of the document. */
const BY_ITEM = PRODUCT.array("/catalog/product[price >= 0]");
const BY_DOCUMENT = PRODUCT.array("(/catalog/product)[@id]");

const CATALOG = x.document("catalog", PRODUCT.array("product"));
const EXACT = x.document("catalog", PRODUCT.array("product"), { exact: true });
const TITLED = x.document("catalog", x.object({ ...PRODUCT.shape, title: x.string("../title") }).array("product"));
const WITH_HEADER = { ...SHAPES.records, head: `${SHAPES.records.head}  <title>Seeds</title>\n` };

async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

const FAST_XML_PARSER: Contender = async (bytes) => {
  const { parseProducts } = await peers();
  return () => parseProducts(decoder.decode(bytes));
};

/**
 * Runs each contender for 1.5 s before it is timed, because the first runs that keep 100,000 objects spend most of
 * their time growing the heap.
 */
function warmed(contenders: Record<string, Contender>): Record<string, Contender> {
  const warm = (contender: Contender): Contender => async (bytes) => {
    const run = await contender(bytes) as Run;
    for (const end = performance.now() + 1500; performance.now() < end;) await run();
    return run;
  };
  return Object.fromEntries(Object.entries(contenders).map(([name, contender]) => [name, warm(contender)]));
}

function streaming(schema: Pick<typeof PRODUCTS, "stream">, shape = SHAPES.records): Probe["cases"][string] {
  return async (scale) => {
    let items = 0;
    for await (const _ of schema.stream(streamOf(generateChunks(shape, scale * 2 ** 30)))) items++;
    return `${items} items`;
  };
}

function writingInTurns(schema: typeof PRODUCTS | typeof CATALOG): Probe["cases"][string] {
  return async (scale) => {
    const products = PRODUCTS.parseSync(RECORDS.bytes());
    const build = (await peers()).builderFor(products);
    const write = () => (schema as typeof PRODUCTS).writeSync(products, { includeDeclaration: false });
    return takeTurns(() => encoder.encode(write()), () => encoder.encode(build()), scale < 1 ? 5 : 11);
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
      "x.document": (bytes) => () => CATALOG.parseSync(bytes),
      "exact": (bytes) => () => EXACT.parseSync(bytes),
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
      { contender: "x.document", peer: "converter", atLeast: 0.95 },
      { contender: "exact", peer: "x.document", atLeast: 0.8 },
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
    kind: "file",
    name: "a stream of choices with records",
    documents: shapeFiles({ features: FEATURES }),
    contenders: { "stream()": bySchema, saxes: byHand },
    ratios: [{ contender: "stream()", peer: "saxes", atLeast: 2 }],
  },
  {
    kind: "probe",
    name: "write 100,000 records as UTF-8, in turns with fast-xml-parser's builder",
    cases: { "writeSync()": writingInTurns(PRODUCTS), "x.document": writingInTurns(CATALOG) },
  },
  {
    kind: "probe",
    name: "stream 1 GiB",
    cases: {
      "automaton": streaming(PRODUCTS),
      "tree of each item": streaming(BY_ITEM),
      "with a header field": streaming(TITLED, WITH_HEADER),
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
        // A shallower document would fit in the garbage collector's young generation, and so would be several times
        // faster for each level, which would distort the ratio.
        const xml = '<a k="1">x'.repeat(40_000 * scale) + "</a>".repeat(40_000 * scale);
        return () => NESTED.parseSync(xml, { maxDepth: Infinity });
      },
      "a selector that leaves each item": (scale) => {
        const xml = generate(SHAPES.records, scale << 19);
        return () => WITH_TITLE.parseSync(xml);
      },
      "items that wait for a value": (scale) => {
        const xml = generate(SHAPES.records, scale << 19).replace("</catalog>", "<title>Seeds</title></catalog>");
        return () => [...TITLED.streamSync(xml)];
      },
      "writing an object of many fields": (scale) => {
        const keys = Array.from({ length: 10_000 * scale }, (_, i) => `f${i}`);
        const shape = Object.fromEntries(keys.map((key, i) => [key, x.string(i % 2 ? `@${key}` : undefined)]));
        const data = Object.fromEntries(keys.map((key) => [key, key]));
        return () => x.object(shape).writeSync(data, { rootElement: "r" });
      },
      "every item invalid": (scale) => {
        const xml = generate(SHAPES.records, scale << 19).replaceAll("<price>", "<price>$");
        return () => PRODUCTS.safeParseSync(xml);
      },
    },
    atMost: 20,
  },
] satisfies Suite;
