/** `xylem check --xsd`. It stands apart so that a plain `check` does not load the validator. */
import { printable } from "../../syntax/fault.ts";
import { xsdOf } from "../../xsd/xsd.ts";
import { inFlags } from "../arguments/flag_names.ts";
import type { Request } from "../arguments/request.ts";
import type { Job } from "../command.ts";
import type { Terminal } from "../io/terminal.ts";
import { loadSchemaFiles } from "../schemas/load.ts";

export function validatingJob(request: Request, terminal: Terminal): Job {
  const maxIssues = request.wholeNumber("max-issues", 1);
  const xsd = xsdOf(loadSchemaFiles(request.values("xsd"), request, terminal, "--xsd"));
  return {
    printsFaults: true,
    async read({ name, chunks, options, fail }) {
      const { valid, issues, omitted } = await xsd.validate(chunks, { ...options, maxIssues });
      if (valid) return;
      fail();
      const print = (rest: string) => terminal.print(`${printable(`${name}:${rest}`)}\n`);
      for (const issue of issues) print(`${issue.line}:${issue.column}: ${inFlags(issue)}`);
      if (omitted > 0) print(` ${omitted} more ${omitted === 1 ? "issue" : "issues"}`);
      await terminal.flush();
    },
  };
}
