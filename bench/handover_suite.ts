/** Documents full of what the SIMD lane hands back to the TypeScript tokenizer: the lane must not make them slow. */
import { type Shape, shapeDocuments, words } from "./harness/documents.ts";
import type { Contender, Suite } from "./harness/suite.ts";
import { consume } from "./reader/values.ts";
import { scanAll } from "./reader/xylem.ts";

function list(item: Shape["item"], subset = ""): Shape {
  return { head: `${subset && `<!DOCTYPE list [${subset}]>`}<list>\n`, item, tail: "</list>\n" };
}

const SHAPES = {
  "references": list((random) => `<i t="a&amp;b">&lt;p&gt;${words(random, 2)}&#233;&#x2014;&lt;/p&gt;</i>\n`),
  "entities": list((random) => `<i k="&noun;">${words(random, 2)} &noun;</i>\n`, '<!ENTITY noun "common noun">'),
  "entities with markup": list((random) => `<i>${words(random, 2)}&sign;</i>\n`, '<!ENTITY sign "<by>us</by>">'),
  "attribute defaults": list((random) => `<i>${words(random, 2)}</i>\n`, '<!ATTLIST i kind CDATA "plain">'),
  "comments": list((random) => `<!-- ${words(random, 2)} --><i>${words(random, 2)}</i>\n`),
  "instructions": list((random) => `<?mark ${words(random, 1)}?><i>${words(random, 2)}</i>\n`),
  "CDATA": list((random) => `<i><![CDATA[${words(random, 3)}]]></i>\n`),
  "new names": list((random, index) => `<i${index} a${index}="1">${words(random, 2)}</i${index}>\n`),
  "namespace declarations": list((random, index) => `<p:i xmlns:p="urn:${index % 7}">${words(random, 2)}</p:i>\n`),
  "CRLF": list((random) => `<i\r\n  a="1\r\n2">${words(random, 2)}\r\n</i>\r\n`),
};

function scanning(simd: boolean): Contender {
  return (bytes) => consume((see) => scanAll(bytes, see, { simd }));
}

export default [{
  kind: "comparison",
  name: "documents that keep handing over",
  documents: shapeDocuments(SHAPES),
  contenders: { "scanner": scanning(true), "scanner no-simd": scanning(false) },
  ratios: [{ contender: "scanner", peer: "scanner no-simd", atLeast: 0.9, each: true }],
}] satisfies Suite;
