/**
 * Generated schemas: their speed beside hand-written ones. If `XSD_FOLDER` names a folder of real schemas, laid out as
 * for tests/suites/xsd_real.ts, the suite also times generating the UBL invoice's module, checking its types, and using it.
 */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { x } from "../converter.ts";
import { PaymentOrder } from "../examples/generated/payment.ts";
import { realSchemas } from "../tests/suites/real_schemas.ts";
import { textDocument } from "./harness/documents.ts";
import type { Suite } from "./harness/suite.ts";

const UBL = process.env.XSD_FOLDER
  ? realSchemas(process.env.XSD_FOLDER).find(({ name }) => /^ubl/.test(name))
  : undefined;
const NPM = fileURLToPath(new URL("../npm/", import.meta.url));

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

/** Each step runs in Node, in a folder inside the npm build, where the package can be imported by its name. */
function ublTimings(schema: string, instance: string) {
  const cwd = `${NPM}generated/`;
  const node = (...args: string[]) => execFileSync("node", args, { cwd, encoding: "utf8", maxBuffer: 1 << 26 });
  const timed = (...args: string[]) => {
    const start = performance.now();
    return [node(...args), Math.round(performance.now() - start)] as const;
  };
  mkdirSync(cwd, { recursive: true });
  const [source, generating] = timed(
    NPM + JSON.parse(readFileSync(`${NPM}package.json`, "utf8")).bin.xylem,
    "generate",
    schema,
  );
  writeFileSync(`${cwd}invoice.mts`, source);
  const flags = "--strict --exactOptionalPropertyTypes --module nodenext --target es2022 --skipLibCheck invoice.mts";
  const [, checking] = timed(`${NPM}../node_modules/typescript/bin/tsc`, ...flags.split(" "));
  const reading = Number(node(
    "--input-type=module",
    "-e",
    `
    const xml = (await import("node:fs")).readFileSync(${JSON.stringify(instance)});
    const start = performance.now();
    (await import("./invoice.mjs")).schema.parseSync(xml);
    console.log(Math.round(performance.now() - start));`,
  ));
  const figures = `generated in ${generating} ms, checked in ${checking} ms, first invoice after ${reading} ms`;
  if (generating > 2000 || checking > 20_000 || reading > 300) throw new Error(`Too slow: ${figures}`);
  return figures;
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
  ...UBL
    ? [
      {
        kind: "probe",
        name: "the UBL invoice",
        cases: { module: () => ublTimings(UBL.schema, UBL.instances[0]) },
      } as const,
    ]
    : [],
] satisfies Suite;
