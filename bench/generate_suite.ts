/**
 * Generated schemas: their speed beside hand-written ones. If `XSD_FOLDER` names a folder of real schemas, laid out as
 * for tests/suites/xsd_real.ts, the suite also times generating the UBL invoice's module, checking its types, and using it.
 */
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { x } from "../converter.ts";
import { PaymentOrder } from "../examples/generated/payment.ts";
import { type RealSchema, realSchemas } from "../tests/suites/real_schemas.ts";
import { buildPackage } from "./file/commands.ts";
import { textDocument } from "./harness/documents.ts";
import { median, type Report, table } from "./harness/report.ts";
import type { Suite } from "./harness/suite.ts";

const { XSD_FOLDER } = process.env;

const text = x.string().min(1).max(35);
const account = x.object({
  IBAN: x.string().pattern(/^[A-Z]{2}[0-9]{2}[A-Z0-9]{1,30}$/).optional(),
  Othr: text.optional(),
});
const byHand = x.document("PaymentOrder", {
  MsgId: text,
  ReqdExctnDt: x.string(),
  DbtrAcct: account,
  CdtTrf: x.object({
    Amt: x.object({ value: x.decimal("."), Ccy: x.enum(["CHF", "EUR"], "@Ccy") }),
    CdtrAcct: account,
    Ustrd: text.array(),
  }).array(),
}, { namespaces: { "": "urn:example:payment" }, exact: true });

function payments(): string {
  const CdtTrf = Array.from({ length: 20_000 }, (_, i) => ({
    Amt: { value: `${i + 1}.50`, Ccy: "EUR" as const },
    CdtrAcct: i % 5 === 0 ? { Othr: `40-${i}` } : { IBAN: `XX00TEST${1e9 + i}` },
    Ustrd: [`Invoice ${i}`],
  }));
  return PaymentOrder.writeSync({ MsgId: "1", ReqdExctnDt: "2031-07-04", DbtrAcct: { Othr: "1" }, CdtTrf }, {
    prettyPrint: true,
  });
}

/** The seconds of each step, and the most that it may take. Each runs in a new process of Node. */
function ublSteps(project: string, { schema, instances }: RealSchema, turns: number) {
  const node = (...args: string[]) => execFileSync("node", args, { cwd: project, encoding: "utf8" });
  const secondsOf = (step: () => unknown) => {
    const start = performance.now();
    step();
    return (performance.now() - start) / 1000;
  };
  mkdirSync(join(project, "node_modules", "@xylem"), { recursive: true });
  symlinkSync(resolve("npm"), join(project, "node_modules", "@xylem", "xml"), "junction");
  const command = resolve(JSON.parse(readFileSync("package.json", "utf8")).bin.xylem);
  const generating = secondsOf(() => writeFileSync(join(project, "invoice.mts"), node(command, "generate", schema)));
  const flags = "--strict --exactOptionalPropertyTypes --module nodenext --target es2022 --skipLibCheck invoice.mts";
  const checking = secondsOf(() => node(resolve("node_modules/typescript/bin/tsc"), ...flags.split(" ")));
  const script = `const xml = (await import("node:fs")).readFileSync(${JSON.stringify(instances[0])});
    const start = performance.now();
    (await import("./invoice.mjs")).schema.parseSync(xml);
    console.log((performance.now() - start) / 1000);`;
  const reading = median(Array.from({ length: turns }, () => Number(node("--input-type=module", "-e", script))));
  return [["generate", generating, 2], ["tsc", checking, 20], ["import and read an invoice", reading, 0.3]] as const;
}

function timeUbl(report: Report, quick: boolean): void {
  const ubl = realSchemas(XSD_FOLDER!).find(({ name }) => name.startsWith("ubl"));
  if (ubl === undefined) throw new Error(`${XSD_FOLDER} has no schema whose name starts with ubl`);
  buildPackage(true);
  const project = mkdtempSync(join(tmpdir(), "xylem-generate-"));
  try {
    const steps = ublSteps(project, ubl, quick ? 3 : 11);
    console.log("\n## generate: the UBL invoice's module, on the Node of the PATH (ms)\n");
    const row = table(["step", "time".padStart(6), "at most", "verdict"], steps.map(([name]) => name));
    for (const [name, seconds, atMost] of steps) {
      report.record(`node/generate/the UBL invoice/${name}`, seconds);
      const verdict = report.verdict(`generate: ${name}`, seconds <= atMost);
      row([name, (seconds * 1000).toFixed(0), String(atMost * 1000), verdict]);
    }
  } finally {
    rmSync(project, { recursive: true });
  }
}

export default [
  {
    kind: "comparison",
    name: "read a payment order",
    documents: [textDocument("payments", payments)],
    contenders: {
      generated: (bytes) => () => PaymentOrder.parseSync(bytes),
      "by hand": (bytes) => () => byHand.parseSync(bytes),
    },
    ratios: [{ contender: "generated", peer: "by hand", atLeast: 0.8 }],
  },
  ...XSD_FOLDER ? [{ kind: "standalone", name: "the UBL invoice", run: timeUbl } as const] : [],
] satisfies Suite;
