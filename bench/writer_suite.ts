/** The writers beside xmlbuilder, xml-writer and a bare template literal, and their memory on the way to a file. */
import { textDocument } from "./harness/documents.ts";
import type { Comparison, Contender, Ratio, Suite } from "./harness/suite.ts";
import { TO_FILE, writeFileOf } from "./writer/files.ts";
import { Utf8Output, type Way, WAYS } from "./writer/outputs.ts";
import { DATA, escaped, type Product, template } from "./writer/records.ts";

const BUILDERS = ["xmlbuilder", "xml-writer"];

function contender(name: string, data: () => Product[]): Contender {
  return async () => {
    const way: Way = WAYS[name] ?? (await import("./writer/peers.ts")).PEERS[name];
    const write = way(data());
    const output = new Utf8Output();
    return { run: () => write(output.clear()), verify: () => output.bytes };
  };
}

function comparison(name: keyof typeof DATA, targets: Record<string, number> = {}): Comparison {
  const document = textDocument(name, () => {
    let xml = "";
    template(escaped(DATA[name]()), (text) => xml += text);
    return xml;
  });
  const names = [...Object.keys(WAYS), ...BUILDERS];
  return {
    kind: "comparison",
    name: `write ${name} to UTF-8`,
    documents: [document],
    contenders: Object.fromEntries(names.map((way) => [way, contender(way, DATA[name])])),
    ratios: Object.keys(WAYS).map((way): Ratio => ({ contender: way, peer: BUILDERS, atLeast: targets[way] })),
  };
}

export default [
  comparison("records", { WriterSyncSink: 8, Writer: 3 }),
  comparison("non-ascii records"),
  comparison("long-text records"),
  comparison("message"),
  {
    kind: "probe",
    name: "write 1 GiB to a file",
    maxRssMiB: 160,
    cases: Object.fromEntries(
      Object.entries(TO_FILE).map(([name, write]) => [name, (scale: number) => writeFileOf(scale * 2 ** 30, write)]),
    ),
  },
] satisfies Suite;
