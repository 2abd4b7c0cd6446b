/** `xylem check` with `--xsd`, `--schematron` or `--json`. It loads only the validators that it is asked for. */
import { openReader } from "../../reading/open.ts";
import { readAll } from "../../reading/read_all.ts";
import { printable } from "../../syntax/fault.ts";
import type { XmlSyntaxError } from "../../syntax/errors.ts";
import type { XmlSource } from "../../tokenizer/input/kinds.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { inFlags } from "../arguments/flag_names.ts";
import type { Request } from "../arguments/request.ts";
import type { Job } from "../command.ts";
import type { Chunks } from "../io/files.ts";
import type { Terminal } from "../io/terminal.ts";

interface Issue {
  readonly code: string;
  readonly message: string;
  readonly line: number;
  readonly column: number;
  readonly id?: string;
  readonly flag?: string;
  readonly role?: string;
  readonly test?: string;
  readonly diagnostics?: readonly { readonly message: string }[];
}

interface Result {
  readonly valid: boolean;
  readonly issues: readonly Issue[];
  readonly omitted: number;
}

interface Validator {
  validate(source: XmlSource, options: XmlReadOptions & { maxIssues?: number }): Promise<Result>;
}

const WELL_FORMED: Validator = {
  validate: (source, options) =>
    readAll<Result>(openReader(source, options, { valuesOnly: true }), (reader) => ({
      readTape() {},
      finish: () => ({ valid: true, issues: [], omitted: 0 }),
      recover(error) {
        if (reader.raised(error)) return { valid: false, issues: [error as XmlSyntaxError], omitted: 0 };
        throw error;
      },
    })),
};

export async function issuesJob(request: Request, terminal: Terminal): Promise<Job> {
  const maxIssues = request.wholeNumber("max-issues", 1);
  const validators = await validatorsFor(request, terminal);
  const [issueLine, omittedLine] = request.has("json") ? [issueAsJson, omittedAsJson] : [issueAsText, omittedAsText];
  return {
    printsFaults: true,
    async read({ name, chunks, options, fail }) {
      const source = validators.length > 1 ? await copiesOf(chunks) : chunks;
      const results: Result[] = [];
      for (const validator of validators) {
        // Each validator reads the same XML, so only the first may warn about it.
        const onWarning = results.length === 0 ? options.onWarning : () => {};
        results.push(await validator.validate(source, { ...options, onWarning, maxIssues }));
      }
      if (results.some(({ valid }) => !valid)) fail();
      for (const issue of issuesIn(results)) terminal.print(`${issueLine(name, issue)}\n`);
      const omitted = results.reduce((sum, { omitted }) => sum + omitted, 0);
      if (omitted > 0) terminal.print(`${omittedLine(name, omitted)}\n`);
      await terminal.flush();
    },
  };
}

async function validatorsFor(request: Request, terminal: Terminal): Promise<Validator[]> {
  const validators: Validator[] = [];
  if (request.has("xsd")) {
    const [{ xsdOf }, { loadSchemaFiles }] = await Promise.all([
      import("../../xsd/xsd.ts"),
      import("../schemas/load.ts"),
    ]);
    validators.push(xsdOf(loadSchemaFiles(request.values("xsd"), request, terminal, "--xsd")));
  }
  if (request.has("schematron")) {
    const { loadRuleFiles } = await import("../schemas/rules.ts");
    validators.push(...loadRuleFiles(request.values("schematron"), request, terminal));
  }
  return validators.length > 0 ? validators : [WELL_FORMED];
}

async function copiesOf(chunks: Chunks): Promise<Uint8Array[]> {
  const copies = [];
  for await (const chunk of chunks) copies.push(new Uint8Array(chunk));
  return copies;
}

/** Every validator reports a syntax error, which is listed once. It is the one issue of rules that has no test. */
function issuesIn([first, ...others]: readonly Result[]): Issue[] {
  const last = first.issues.at(-1);
  const isNew = ({ test, code }: Issue) => test !== undefined || code !== last?.code;
  return [...first.issues, ...others.flatMap(({ issues }) => issues.filter(isNew))];
}

function issueAsText(file: string, issue: Issue): string {
  const { line, column, id, flag = issue.role, diagnostics = [] } = issue;
  const message = [inFlags(issue), ...diagnostics.map(({ message }) => message)].join(" ");
  return printable(`${file}:${line}:${column}: ${flag ? `${flag}: ` : ""}${message}${id ? ` (${id})` : ""}`);
}

function issueAsJson(file: string, issue: Issue): string {
  const { line, column, code } = issue;
  const details = issue instanceof Error ? {} : issue;
  return JSON.stringify({ file, ...{ line, column, code }, ...details, message: inFlags(issue) });
}

function omittedAsText(file: string, omitted: number): string {
  return printable(`${file}: ${omitted} more ${omitted === 1 ? "issue" : "issues"}`);
}

function omittedAsJson(file: string, omitted: number): string {
  return JSON.stringify({ file, omitted });
}
