import { assert, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import fc from "fast-check";
import { ParseOption, XmlDocument } from "libxml2-wasm";
import { parseXml, xpath } from "../../mod.ts";
import { documents, expressions, NAMESPACES } from "./arbitraries.ts";
import { select } from "./support.ts";

/** Set XPATH_RUNS and XPATH_SEED for a longer search. */
const numRuns = Number(Deno.env.get("XPATH_RUNS") ?? 150);
const seed = Number(Deno.env.get("XPATH_SEED") ?? 1);
const EVERY_NODE = "/ | //node() | //@*";

/** libxml2 reads the digits of a fraction one by one, and may miss the nearest double. */
const rounded = (value: unknown) => typeof value === "number" && value !== 0 ? value.toPrecision(12) : value;

it("random expressions on random documents have the values that libxml2 gives them", () => {
  let nodeSets = 0;
  let filled = 0;
  const queries = fc.array(fc.tuple(expressions, fc.nat()), { minLength: 1, maxLength: 40, size: "max" });
  fc.assert(
    fc.property(fc.noBias(documents), fc.noBias(queries), (xml, queries) => {
      using theirs = XmlDocument.fromString(xml, { option: ParseOption.XML_PARSE_NOCDATA });
      const theirNodes = theirs.find(EVERY_NODE);
      const ourNodes = select(parseXml(xml), EVERY_NODE);
      assertEquals(ourNodes.length, theirNodes.length);
      const contexts = ourNodes.flatMap(({ kind }, index) => kind === "attribute" ? [] : [index]);

      for (const [expression, choice] of queries) {
        const context = contexts[choice % contexts.length];
        const ours = xpath(ourNodes[context], expression, { xpathNamespaces: NAMESPACES });
        const expected = theirNodes[context].eval(expression, NAMESPACES);
        assertEquals(
          Array.isArray(ours) ? ours.map((node) => ourNodes.indexOf(node)) : rounded(ours),
          Array.isArray(expected)
            ? expected.map((node) => theirNodes.findIndex((each) => each.isSameNode(node))).sort((a, b) => a - b)
            : rounded(expected),
          `${expression} from node ${context} of ${xml}`,
        );
        if (Array.isArray(ours)) nodeSets++;
        if (Array.isArray(ours) && ours.length > 0) filled++;
      }
    }),
    { seed, numRuns },
  );
  assert(filled > nodeSets / 4, `Only ${filled} of ${nodeSets} node-sets had a node`);
});
