/** `xylem infer`: a schema for the converter, from samples. */
import { describeNearMisses } from "../../../paths/near_misses.ts";
import { readAll } from "../../../reading/read_all.ts";
import { parseSelector } from "../../../select/parse.ts";
import { Selector } from "../../../select/selector.ts";
import { Advice } from "../../advice.ts";
import type { Request } from "../../arguments/request.ts";
import { ENTRY_OPTION, NAMESPACE_OPTION } from "../../arguments/shared.ts";
import type { Command, Job } from "../../command.ts";
import { InputError, UsageError } from "../../errors.ts";
import type { Terminal } from "../../io/terminal.ts";
import { layoutOf } from "./layout.ts";
import { mergeTypes } from "./merge.ts";
import { moduleFor } from "./module.ts";
import { SampleNames } from "./sample_names.ts";
import { Sampler } from "./sampler.ts";

export const command: Command = {
  usage: ["infer FILE... [--each XPATH]"],
  about: `Prints a TypeScript module whose export schema reads these samples into typed objects, and loses none of their
    values. The more samples it gets, the better it knows what is optional and what repeats.`,
  options: {
    each: { value: "XPATH", help: "describe a stream of these records, and not the whole document" },
    ns: NAMESPACE_OPTION,
    entry: ENTRY_OPTION,
  },
  examples: ["xylem infer invoices/*.xml > invoice.ts", "xylem infer dump.xml.gz --each /mediawiki/page > page.ts"],
  start,
};

function start(request: Request, terminal: Terminal): Job {
  const each = request.value("each");
  const { namespaces } = request;
  // Without --ns, the XPath of --each matches names as they are written, and so must the schema that contains it.
  const names = new SampleNames(each === undefined || namespaces !== undefined);
  const sampler = new Sampler(names, each === undefined ? undefined : recordSelector(each, namespaces));
  const advice = each === undefined ? undefined : new Advice(parseSelector(each), request);
  let isAnyFailed = false;
  let failRun = () => {};

  return {
    async read(input) {
      failRun = input.fail;
      const reader = input.open();
      advice?.watch(reader, input);
      await readAll(reader, () => ({ readTape: () => sampler.read(reader) }));
      if (sampler.isXsd && each === undefined) {
        const cause = "This is an XML Schema, not a sample; for the documents that it describes, use xylem generate";
        if (/\.xsd$/i.test(input.name)) {
          throw new InputError(`${cause}, or give it as standard input to describe XSD files`);
        }
        input.warn({ code: "xsd_as_sample", message: cause });
      }
    },
    endInput: (succeeded) => void (isAnyFailed ||= !succeeded),
    hear: advice?.hear.bind(advice),
    finish() {
      // If a sample failed, no schema is printed, since it could be mistaken for one that covers all the samples.
      if (isAnyFailed) return;
      const records = mergeTypes(sampler.types);
      if (records.length === 0) {
        const why = describeNearMisses(advice?.nearMisses ?? []) || "xylem paths shows what is there";
        terminal.say(`xylem: nothing matched, so there is nothing to describe; ${why}`);
        return failRun();
      }
      const prefixes = names.prefixes(namespaces);
      for (const change of names.changedMeanings(prefixes)) terminal.say(`xylem: warning: ${change}`);
      terminal.print(moduleFor({
        root: prefixes.spell(sampler.root!),
        records: records.map((type) => [prefixes.spell(type.name), type]),
        each,
        namespaces: prefixes.bindings,
        sampleCount: sampler.sampleCount,
        skipsContent: sampler.skipsContent,
        layoutOf: (type) => layoutOf(type, prefixes, sampler.nilNames),
      }));
    },
  };
}

function recordSelector(xpath: string, namespaces: Request["namespaces"]): Selector {
  const selector = new Selector(xpath, namespaces);
  if (selector.decidesAtTags && selector.branches.every(({ anchor }) => anchor === "root")) return selector;
  throw new UsageError(
    `Cannot use --each ${xpath}: give a path of elements that starts with /, with predicates only on attributes`,
  );
}
