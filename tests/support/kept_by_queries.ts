// Prints how many megabytes stay on the heap after each kind of query has met 16 messages of one megabyte.
// It needs the engine's flag --expose-gc.
import { parseXml } from "../../mod.ts";
import { DOMParser } from "../../src/dom/mod.ts";
import { xpath2 } from "../../src/xpath2/mod.ts";

const long = (k) => "i".repeat(1_000_000 + k);

const QUERIES = {
  "a namespace that is a slice of its document"(k) {
    const document = parseXml(`<r xmlns:p="urn:example:number:${k}">${long(k)}</r>`);
    xpath2(document, `count(//p:a) + ${k}`, { namespaces: { p: document.root.attributes["xmlns:p"] } });
  },
  "a long namespace"(k) {
    xpath2(undefined, `1 + ${k}`, { namespaces: { p: long(k) } });
  },
  "a constant that is far longer than its expression"(k) {
    xpath2(undefined, `upper-case(${"replace(".repeat(6)}'a'${", 'a', 'aaaaaaaaaa')".repeat(6)}) = '${k}'`);
  },
  "long flags of a pattern"(k) {
    xpath2(undefined, "matches('a', $pattern, $flags)", { variables: { pattern: `a${k}`, flags: long(k) } });
  },
  "a long namespace from the DOM's resolver"(k) {
    const document = new DOMParser().parseFromString(`<r xmlns:p="${long(k)}"/>`, "text/xml");
    document.evaluate(`count(//p:a) + ${k}`, document, document.documentElement);
  },
};

function megabytesInUse() {
  gc();
  return Deno.memoryUsage().heapUsed / 1e6;
}

const kept = {};
for (const [name, query] of Object.entries(QUERIES)) {
  const before = megabytesInUse();
  for (let k = 0; k < 16; k++) query(k);
  kept[name] = megabytesInUse() - before;
}
console.log(JSON.stringify(kept));
