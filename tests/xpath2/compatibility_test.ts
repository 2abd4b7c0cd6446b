import { assert, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import fc from "fast-check";
import { parseXml, xpath } from "../../mod.ts";
import { xpath2 } from "../../src/xpath2/mod.ts";
import { documents, expressions, NAMESPACES } from "../xpath/arbitraries.ts";
import { asVersion1, listedDifference } from "./compatibility.ts";

/** Set XPATH_RUNS and XPATH_SEED for a longer search. */
const numRuns = Number(Deno.env.get("XPATH_RUNS") ?? 60);
const seed = Number(Deno.env.get("XPATH_SEED") ?? 1);

it("random expressions of 1.0 have the same values in compatibility mode", () => {
  let [compared, all] = [0, 0];
  const queries = fc.array(fc.tuple(expressions, fc.nat()), { minLength: 1, maxLength: 40, size: "max" });
  fc.assert(
    fc.property(fc.noBias(documents), fc.noBias(queries), (xml, queries) => {
      const nodes = xpath.nodes(parseXml(xml), "/ | //node() | //@*");
      const comparable = (value: unknown) =>
        Array.isArray(value) ? value.map((node) => nodes.indexOf(node)) : value === 0 ? 0 : value;
      for (const [expression, choice] of queries) {
        const context = nodes[choice % nodes.length];
        const expected = xpath(context, expression, { namespaces: NAMESPACES });
        all++;
        try {
          const items = xpath2(context, expression, { namespaces: NAMESPACES, compatible: true });
          assertEquals(
            comparable(asVersion1(items)),
            comparable(expected),
            `${expression} from node ${choice % nodes.length} of ${xml}`,
          );
          compared++;
        } catch (error) {
          if (!listedDifference(expression, error)) throw error;
        }
      }
    }),
    { seed, numRuns },
  );
  assert(compared > 0.9 * all, `Only ${compared} of ${all} values were the same`);
});
