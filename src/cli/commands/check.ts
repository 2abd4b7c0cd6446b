/** `xylem check`: the tokenizer checks all that it reads, so without a schema there is nothing to do but read. */
import { ROOT_CHILDREN } from "../../reading/parts/records.ts";
import { readAll } from "../../reading/read_all.ts";
import { ENTRY_OPTION, JOBS_OPTION, PART_OPTION } from "../arguments/shared.ts";
import type { Command, Job } from "../command.ts";
import { UsageError } from "../errors.ts";
import { SCHEMA_OPTIONS } from "../schemas/options.ts";

const WELL_FORMED: Job = {
  printsFaults: true,
  records: ROOT_CHILDREN,
  read: (input) => readAll(input.open({}, { valuesOnly: true }), () => ({ readTape() {}, finish() {} })),
};

export const command: Command = {
  usage: ["check [FILE...]", "check --xsd SCHEMA [--map URL=FILE]... [FILE...]"],
  about: "Prints nothing for a well-formed file, and the first fault of any other as file:line:column: cause. " +
    "With --xsd, it prints each way in which a file does not fit the schema too.",
  options: {
    xsd: { value: "SCHEMA", help: "validate against this XML Schema or WSDL; repeat it to load several together" },
    ...SCHEMA_OPTIONS,
    "max-issues": { value: "N", help: "print up to N issues of each file, instead of 100" },
    jobs: JOBS_OPTION,
    part: PART_OPTION,
    entry: ENTRY_OPTION,
  },
  examples: ["xylem check *.xml", "xylem check --xsd invoice.xsd invoices/*.xml"],
  async start(request, terminal) {
    if (request.has("xsd")) return (await import("./check_xsd.ts")).validatingJob(request, terminal);
    const stray = [...Object.keys(SCHEMA_OPTIONS), "max-issues"].find((name) => request.has(name));
    if (stray !== undefined) throw new UsageError(`Cannot use --${stray} without --xsd`);
    return WELL_FORMED;
  },
};
