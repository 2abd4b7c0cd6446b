/**
 * Receives an invoice or a credit note as a service would. It refuses a DOCTYPE, checks the XML Schema and then the
 * rules, and gives typed data or each fault. Run: `npx tsx examples/receive_invoice.ts examples/data/bill.xml`
 */
import { readFileSync } from "node:fs";
import process from "node:process";
import { x } from "@xylem/xml/converter";
import { loadSchematronSync } from "@xylem/xml/schematron";
import { loadXsdSync } from "@xylem/xml/xsd";

const read = (location: string) => readFileSync(new URL(`data/${location}`, import.meta.url));
const validators = [loadXsdSync("billing.xsd", read), loadSchematronSync("billing.sch", read)];

const namespaces = { "": "urn:example:billing" };
const fields = {
  id: x.string("ID"),
  lines: x.object({ name: x.string("Name"), amount: x.decimal("Amount") }).array("Line"),
  total: x.decimal("Total"),
};
const bill = x.choice({
  invoice: x.document("Invoice", fields, { namespaces }),
  creditNote: x.document("CreditNote", { ...fields, corrects: x.string("Corrects") }, { namespaces }),
});

export async function receive(request: Request): Promise<Response> {
  const body = new Uint8Array(await request.arrayBuffer());
  const faults = [];
  for (const validator of validators) {
    const { valid, issues, omitted } = validator.validateSync(body, { allowDoctype: false });
    for (const issue of issues) {
      faults.push({ rule: "id" in issue ? issue.id : issue.code, line: issue.line, message: issue.message });
    }
    if (!valid) return Response.json({ faults, omitted }, { status: 422 });
  }
  return Response.json({ bill: bill.parseSync(body), warnings: faults });
}

if (process.argv[1]?.endsWith("receive_invoice.ts")) {
  const body = process.argv[2] ? readFileSync(process.argv[2]) : read("bill.xml");
  const response = await receive(new Request("http://localhost/", { method: "POST", body }));
  console.log(response.status, await response.text());
}
