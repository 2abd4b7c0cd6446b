/** `xylem check`: the tokenizer checks all that it reads, so without a schema there is nothing to do but read. */
import { ROOT_CHILDREN } from "../../reading/parts/records.ts";
import { readAll } from "../../reading/read_all.ts";
import { SCHEMA_OPTIONS, SHARE_OPTIONS } from "../arguments/shared.ts";
import type { Command, Job } from "../command.ts";
import { UsageError } from "../errors.ts";

const WELL_FORMED: Job = {
  printsFaults: true,
  records: ROOT_CHILDREN,
  read: (input) => readAll(input.open({}, { valuesOnly: true }), () => ({ readTape() {}, finish() {} })),
};

/** The options that mean something only beside one of some others. */
const NEEDS = {
  "map": ["xsd", "schematron"],
  "catalog": ["xsd", "schematron", "dtd"],
  "max-issues": ["xsd", "schematron"],
  "lenient-xsd": ["xsd"],
  "phase": ["schematron"],
};

export const command: Command = {
  usage: ["check [FILE...]", "check [--xsd SCHEMA] [--schematron RULES]... [--json] [FILE...]"],
  about: "Prints nothing for a well-formed file, and the first fault of any other as file:line:column: cause. " +
    "With --xsd, it prints each way in which a file does not fit the schema too, " +
    "and with --schematron each rule that it breaks.",
  options: {
    xsd: { value: "SCHEMA", help: "validate against this XML Schema or WSDL; repeat it to load several together" },
    schematron: { value: "RULES", help: "check these Schematron rules; it may repeat" },
    phase: { value: "ID", help: "check only this phase of the rules" },
    json: { help: "print each issue as a line of JSON" },
    ...SCHEMA_OPTIONS,
    "max-issues": { value: "N", help: "print up to N issues of each file, instead of 100" },
    ...SHARE_OPTIONS,
  },
  examples: [
    "xylem check *.xml",
    "xylem check --xsd invoice.xsd invoices/*.xml",
    "xylem check --xsd invoice.xsd --schematron rules.sch --json invoice.xml",
  ],
  async start(request, terminal) {
    const has = (name: string) => request.has(name);
    for (const [name, needs] of Object.entries(NEEDS)) {
      if (has(name) && !needs.some(has)) throw new UsageError(`Cannot use --${name} without --${needs.join(" or --")}`);
    }
    if (!["xsd", "schematron", "json"].some(has)) return WELL_FORMED;
    return (await import("./check_issues.ts")).issuesJob(request, terminal);
  },
};
