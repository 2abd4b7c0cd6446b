/**
 * Reads a SOAP reply, which is an answer or a fault. Names match by namespace, so the server's prefixes do not matter.
 * Run: `npx tsx examples/soap.ts [FILE]`
 */
import { createReadStream } from "node:fs";
import process from "node:process";
import { x } from "@xylem/xml/converter";

const delivery = x.choice({
  Locker: x.object({ bay: x.number() }),
  Doorstep: x.object({ street: x.string() }),
}, { by: "@xsi:type" });

const parcel = x.object({ id: x.string(), arrives: x.date().nullable(), delivery: delivery.nullable() });

export const reply = x.document(
  "soap:Envelope",
  x.choice({
    "TrackResponse": parcel.array("parcel"),
    "soap:Fault": x.object({ code: x.string("*:faultcode"), reason: x.string("*:faultstring") }),
  }, { xpath: "soap:Body/*" }),
  {
    namespaces: { soap: "http://schemas.xmlsoap.org/soap/envelope/", "": "urn:example:parcels" },
  },
);

if (process.argv[1] === import.meta.filename) {
  const file = createReadStream(process.argv[2] ?? new URL("data/soap.xml", import.meta.url));
  console.dir(await reply.parse(file), { depth: null });
}
