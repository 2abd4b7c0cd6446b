// Runs on workerd, whose `test` handler has the limits of a request. It prints the results as a line of JSON.
import * as xml from "@xylem/xml";
import * as archive from "@xylem/xml/archive";

let instances = 0;
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(...args) {
    super(...args);
    instances++;
  }
};

const COUNT = 100_000;

/** workerd's clock may stand still until the handler waits. */
const now = () => new Promise((resolve) => setTimeout(() => resolve(Date.now())));

async function scan(source, simd) {
  const events = xml.emptyXmlEvents();
  let sum = 0;
  xml.addAttributeEvent(events, "map/node", "id", (id) => sum += Number(id));
  const start = await now();
  await xml.xmlScannerAsync(source, events, { simd });
  return { sum, time: await now() - start };
}

export default {
  async test() {
    const node = (id) => `<node id="${id}" lat="52.${id}" lon="13.${id}"><tag k="name" v="Place ${id}"/></node>\n`;
    const bytes = new TextEncoder().encode(`<map>${Array.from({ length: COUNT }, (_, id) => node(id)).join("")}</map>`);
    const [plain, fast] = [[], []];
    for (let round = 0; round < 5; round++) {
      plain.push(await scan(bytes, false));
      fast.push(await scan(bytes, true));
    }
    const unpacked = await scan(archive.gunzip(new Response(bytes).body.pipeThrough(new CompressionStream("gzip"))));
    const best = (runs) => Math.min(...runs.map(({ time }) => time));
    const isRight = [...plain, ...fast, unpacked].every(({ sum }) => sum === COUNT * (COUNT - 1) / 2);
    console.log(JSON.stringify({ instances, isRight, ratio: best(plain) / best(fast) }));
  },
};
