/** How soon each attack is refused with the default limits, under a heap of 512 MB. */
import { type XmlInput, XmlLimitError } from "../mod.ts";
import { run } from "../src/cli/run.ts";
import { ATTACKS, crowding, crowdingTheKernel, longNamespace, manyNames } from "../tests/support/attacks.ts";
import { editXml, rewriteXml } from "../src/edit/mod.ts";
import { runStrain, STRAINS } from "../tests/xsd/strains.ts";
import { inputOf, OVERSIZED } from "./file/oversized.ts";
import type { Probe, Suite } from "./harness/suite.ts";
import { pullSync, scanAll } from "./reader/xylem.ts";
import { SERVICES } from "./soak/services.ts";
import { soak } from "./soak/watch.ts";

function refusal(read: typeof scanAll, input: XmlInput, limit: string): string {
  try {
    read(input, () => {});
  } catch (error) {
    if (error instanceof XmlLimitError && error.limit === limit) return limit;
    throw error;
  }
  throw new Error("The attack was not refused");
}

function refusing(name: string, read: typeof scanAll): Probe {
  const cases = Object.entries(ATTACKS).map(([name, { input, limit }]) => [name, () => refusal(read, input(), limit)]);
  return { kind: "probe", name, heapMiB: 512, maxSeconds: 1.5, cases: Object.fromEntries(cases) };
}

function validating(scale: number, maxSeconds: number): Probe {
  const cases = Object.entries(STRAINS).map(([name, make]) => [name, () => runStrain(make(scale))]);
  return {
    kind: "probe",
    name: `the validator at ${scale}x`,
    heapMiB: 512,
    maxSeconds,
    cases: Object.fromEntries(cases),
  };
}

/** The command must give its result, or refuse in a message that names a limit. */
function overloading(scale: number, maxSeconds: number): Probe {
  const cases = OVERSIZED.map(({ words, record, size }) => [words, async () => {
    let message = "";
    const stdout = { write: (_: unknown, done: () => void) => done(), on() {} };
    const stderr = { write: (text: unknown, done: () => void) => (message += text, done()), on() {} };
    if (await run(words.split(" "), { stdin: inputOf(record, scale * size), stdout, stderr }) === 0) return "done";
    const limit = /--max-[a-z-]+|length of a string/.exec(message);
    if (limit === null) throw new Error(message);
    return limit[0];
  }]);
  return {
    kind: "probe",
    name: `the command at ${scale}x`,
    heapMiB: 512,
    maxSeconds,
    cases: Object.fromEntries(cases),
  };
}

/** Legal messages that aim at the caches. A case fails if they keep memory, or leave later messages slower. */
function outliving(scale: number, maxSeconds: number): Probe {
  const crowd = (attack: () => string) => (k: number) => k % 2 ? attack() : manyNames(4100 * scale, `k${k}_`);
  const cases: Probe["cases"] = {
    "colliding names": () => soak(SERVICES.scanner(), 2 * scale, crowd(crowding)),
    "colliding names, in the kernel": () => soak(SERVICES.scanner(), 2 * scale, crowd(crowdingTheKernel)),
  };
  for (const name of ["scanner", "scanner, by namespace", "schema", "schema, by namespace", "arrays"]) {
    cases[`long namespaces: ${name}`] = () => soak(SERVICES[name](), 100 * scale, longNamespace);
  }
  return { kind: "probe", name: `the caches at ${scale}x`, heapMiB: 512, maxSeconds, cases };
}

function underNamespaces(matches: number): string {
  const declarations = Array.from({ length: 35 }, (_, i) => ` xmlns:p${i}="http://example.com/namespaces/${i}"`);
  return `<r${declarations.join("")}>${"<a/>".repeat(matches)}</r>`;
}

async function rewriting(matches: number): Promise<number> {
  let size = 0;
  for await (const chunk of rewriteXml(underNamespaces(matches)).insert("//a", "<c/>")) size += chunk.length;
  return size;
}

export default [
  refusing("attacks on the scanner", scanAll),
  refusing("attacks on the pull parser", pullSync),
  validating(1, 3),
  validating(10, 30),
  overloading(1, 20),
  overloading(10, 200),
  outliving(1, 5),
  outliving(10, 30),
  {
    kind: "probe",
    name: "inserting under 35 namespaces",
    heapMiB: 512,
    cases: {
      "editXml, 100,000 matches": () => editXml(underNamespaces(1e5)).insert("//a", "<c/>").toBytes().length,
      "editXml, 1,000,000 matches": () => editXml(underNamespaces(1e6)).insert("//a", "<c/>").toBytes().length,
      "rewriteXml, 100,000 matches": () => rewriting(1e5),
      "rewriteXml, 1,000,000 matches": () => rewriting(1e6),
    },
  },
] satisfies Suite;
