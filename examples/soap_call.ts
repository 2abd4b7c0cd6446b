/**
 * Calls a SOAP service. The module comes from `xylem generate data/stock.wsdl`.
 * Run: `npx tsx examples/soap_call.ts URL SKU`
 */
import process from "node:process";
import { x } from "@xylem/xml/converter";
import { GetStock, GetStockResponse, type Shelf } from "./generated/stock.ts";

const namespaces = { soap: "http://schemas.xmlsoap.org/soap/envelope/" };
const envelope = x.document("soap:Envelope", x.raw("soap:Body"), { namespaces });
const reply = x.document("soap:Envelope", {
  content: x.raw("soap:Body/*", { outer: true }),
  fault: x.string("soap:Body/soap:Fault/*:faultstring").optional(),
}, { namespaces });

export async function shelvesOf(url: string, sku: string): Promise<Shelf[]> {
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "text/xml; charset=utf-8", "SOAPAction": '"urn:example:stock/GetStock"' },
    body: envelope.writeSync(GetStock.writeSync({ sku }, { includeDeclaration: false })),
  });
  // A fault comes with the status 500, so the body is read whatever the status is.
  const { content, fault } = await reply.parse(response, { allowDoctype: false });
  if (fault !== undefined) throw new Error(fault);
  return GetStockResponse.parseSync(content).shelf;
}

if (process.argv[1] === import.meta.filename) console.log(await shelvesOf(process.argv[2], process.argv[3]));
