/**
 * Has `xmllint` validate the invoice that examples/ubl_invoice.ts writes. FOLDER holds OASIS's UBL 2.1 schemas, as
 * `maindoc` and `common`.
 */
import { spawnSync } from "node:child_process";
import { sampleInvoice } from "../../examples/ubl_invoice.ts";
import { argumentsOrExit, runChecks } from "./checks.ts";

const [folder] = argumentsOrExit("ubl_invoice.ts FOLDER");

/** The errors that xmllint finds in the XML, if any. */
function faultOf(input: string): string | undefined {
  const args = ["--noout", "--nonet", "--schema", `${folder}/maindoc/UBL-Invoice-2.1.xsd`, "-"];
  const { error, status, stderr } = spawnSync("xmllint", args, { input, encoding: "utf8" });
  if (error !== undefined) throw error;
  return status === 0 ? undefined : stderr;
}

runChecks([
  ["the invoice is valid", () => faultOf(sampleInvoice())],
  ["with a time in its date it is not", () => {
    const fault = faultOf(sampleInvoice().replace("2031-07-04", "2031-07-04T00:00:00Z"));
    return fault?.includes("IssueDate") ? undefined : `xmllint did not refuse the date: ${fault}`;
  }],
]);
