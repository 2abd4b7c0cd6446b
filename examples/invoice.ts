/**
 * Reads a UBL invoice, changes it and writes it, all with one schema. What the schema does not name is not written.
 * Run: `npx tsx examples/invoice.ts [FILE]`
 */
import { createReadStream } from "node:fs";
import process from "node:process";
import { type Infer, type ParseInput, x } from "@xylem/xml/converter";

const UBL = "urn:oasis:names:specification:ubl:schema:xsd:";
const namespaces = {
  "": `${UBL}Invoice-2`,
  cac: `${UBL}CommonAggregateComponents-2`,
  cbc: `${UBL}CommonBasicComponents-2`,
};

const amount = x.object({ currency: x.string("@currencyID"), value: x.number(".") });

const line = x.object({
  id: x.string("cbc:ID"),
  quantity: x.number("cbc:InvoicedQuantity"),
  unit: x.string("cbc:InvoicedQuantity/@unitCode").optional(),
  total: amount.xpath("cbc:LineExtensionAmount"),
  name: x.string("cac:Item/cbc:Name"),
  price: amount.xpath("cac:Price/cbc:PriceAmount"),
});

export const invoice = x.document("Invoice", {
  id: x.string("cbc:ID").min(1),
  issued: x.string("cbc:IssueDate").pattern(/^\d{4}-\d\d-\d\d$/),
  notes: x.string().array("cbc:Note"),
  // `x.raw` keeps the two parties as XML, so they are written back as they were read.
  supplier: x.raw("cac:AccountingSupplierParty"),
  customer: x.raw("cac:AccountingCustomerParty"),
  total: amount.xpath("cac:LegalMonetaryTotal/cbc:LineExtensionAmount"),
  lines: line.array("cac:InvoiceLine"),
}, { namespaces });

export function readInvoice(source: ParseInput): Promise<Infer<typeof invoice>> {
  return invoice.parse(source);
}

export async function withoutLine(source: ParseInput, id: string): Promise<string> {
  const data = await readInvoice(source);
  data.lines = data.lines.filter((each) => each.id !== id);
  data.total.value = data.lines.reduce((cents, { total }) => cents + Math.round(total.value * 100), 0) / 100;
  data.notes.push(`Line ${id} was cancelled.`);
  return invoice.writeSync(data, { prettyPrint: true });
}

if (process.argv[1] === import.meta.filename) {
  const file = createReadStream(process.argv[2] ?? new URL("data/invoice.xml", import.meta.url));
  console.log(await withoutLine(file, "2"));
}
