/**
 * Writes a UBL 2.1 invoice from an object. Fields are written in the schema's order, which UBL prescribes.
 * It passes UBL's XML Schema. The rules of EN 16931 ask for more fields, such as taxes and prices.
 * Run: `npx tsx examples/ubl_invoice.ts`
 */
import process from "node:process";
import { x } from "@xylem/xml/converter";

const UBL = "urn:oasis:names:specification:ubl:schema:xsd:";
const namespaces = {
  "": `${UBL}Invoice-2`,
  cac: `${UBL}CommonAggregateComponents-2`,
  cbc: `${UBL}CommonBasicComponents-2`,
};

const amount = x.object({ currency: x.string("@currencyID").default("EUR"), value: x.number(".").fixed(2) });
const party = x.object({ name: x.string("cac:PartyName/cbc:Name"), city: x.string("cac:PostalAddress/cbc:CityName") });

const line = x.object({
  id: x.string("cbc:ID"),
  quantity: x.decimal("cbc:InvoicedQuantity"),
  unit: x.string("cbc:InvoicedQuantity/@unitCode").optional(),
  total: amount.xpath("cbc:LineExtensionAmount"),
  name: x.string("cac:Item/cbc:Name"),
});

export const invoice = x.document("Invoice", {
  version: x.string("cbc:UBLVersionID").default("2.1"),
  id: x.string("cbc:ID"),
  issued: x.date("cbc:IssueDate").format("date"),
  notes: x.string().array("cbc:Note"),
  supplier: party.xpath("cac:AccountingSupplierParty/cac:Party"),
  customer: party.xpath("cac:AccountingCustomerParty/cac:Party"),
  payable: amount.xpath("cac:LegalMonetaryTotal/cbc:PayableAmount"),
  lines: line.array("cac:InvoiceLine"),
}, { namespaces });

export function sampleInvoice(): string {
  return invoice.writeSync({
    id: "2031-017",
    issued: new Date("2031-07-04"),
    supplier: { name: "Seeds & Bulbs", city: "Oban" },
    customer: { name: "Plot 12", city: "Visby" },
    payable: { value: 3 * 4.1 + 0.2 },
    lines: [
      { id: "1", quantity: "3", unit: "H87", total: { value: 3 * 4.1 }, name: "Fennel" },
      { id: "2", quantity: "0.50", total: { value: 0.2 }, name: "Twine" },
    ],
  }, { prettyPrint: true });
}

if (process.argv[1] === import.meta.filename) console.log(sampleInvoice());
