/**
 * Reads a SOAP reply, which is an answer or a fault. Names match by namespace, so the server's prefixes do not matter.
 * Run: `deno run --allow-read examples/soap.ts [FILE]`
 */
import { x } from "../converter.ts";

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

if (import.meta.main) {
  const file = await Deno.open(Deno.args[0] ?? new URL("data/soap.xml", import.meta.url));
  console.dir(await reply.parse(file.readable), { depth: null });
}
