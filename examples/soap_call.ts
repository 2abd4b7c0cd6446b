/**
 * Calls a SOAP service. The module comes from `xylem generate data/stock.wsdl`.
 * Run: `npx tsx examples/soap_call.ts URL SKU`
 */
import process from "node:process";
import { x } from "@xylem/xml/converter";
import { GetStockResponseType, GetStockType, namespaces as own, type Shelf } from "./generated/stock.ts";

const namespaces = { ...own, soap: "http://schemas.xmlsoap.org/soap/envelope/" };
const request = x.document("soap:Envelope", GetStockType.xpath("soap:Body/GetStock"), { namespaces });
const fault = x.object({ reason: x.string("*:faultstring") });
const body = x.choice({ GetStockResponse: GetStockResponseType, "soap:Fault": fault }, { xpath: "soap:Body/*" });
const reply = x.document("soap:Envelope", body, { namespaces });

export async function shelvesOf(url: string, sku: string): Promise<Shelf[]> {
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "text/xml; charset=utf-8", "SOAPAction": '"urn:example:stock/GetStock"' },
    body: request.writeSync({ sku }),
  });
  // A fault comes with the status 500, so the body is read whatever the status is.
  const { kind, value } = await reply.parse(await response.arrayBuffer(), { allowDoctype: false });
  if (kind === "soap:Fault") throw new Error(value.reason);
  return value.shelf;
}

if (process.argv[1] === import.meta.filename) console.log(await shelvesOf(process.argv[2], process.argv[3]));
