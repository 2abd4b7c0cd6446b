import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { entries } from "../../examples/bank_statement.ts";
import { map } from "../../examples/map_data.ts";
import { propertyList } from "../../examples/property_list.ts";
import { reply } from "../../examples/soap.ts";
import { listing } from "../../examples/storage_listing.ts";
import { invoice, sampleInvoice } from "../../examples/ubl_invoice.ts";
import { cut, streamOf } from "../support/inputs.ts";
import { reads, refuses } from "./support.ts";

const data = (name) => Deno.readTextFileSync(new URL(`../../examples/data/${name}`, import.meta.url));
const streamed = (schema, name) => Array.fromAsync(schema.stream(streamOf(cut(data(name), 16))));

describe("the examples of documents", () => {
  it("read a storage listing, and refuse its error reply", async () => {
    await reads(listing, data("listing.xml"), {
      Name: "field-notes",
      IsTruncated: false,
      NextContinuationToken: undefined,
      Contents: [
        { Key: "2031/007.txt", Size: 412, LastModified: new Date("2031-05-04T07:30Z"), Owner: { ID: "a1" } },
        { Key: "2031/ frost & thaw.txt", Size: 0, LastModified: new Date("2031-11-02T06:00Z"), Owner: undefined },
      ],
    });
    await refuses(listing, "<Error><Code>AccessDenied</Code></Error>", ["unexpected_root"]);
  });

  it("read a SOAP reply with nil, types and any prefixes, and a fault", async () => {
    const parcels = [
      { id: "0042", arrives: new Date("2031-07-04T07:15Z"), delivery: { kind: "Locker", value: { bay: 7 } } },
      { id: "0043", arrives: null, delivery: null },
    ];
    for (const xml of [data("soap.xml"), data("soap.xml").replaceAll("ns2", "soap").replace(/\bS\b/g, "e")]) {
      await reads(reply, xml, { kind: "TrackResponse", value: parcels });
    }
    const fault =
      "<S:Body><S:Fault><faultcode>S:Client</faultcode><faultstring>No such parcel</faultstring></S:Fault></S:Body>";
    await reads(reply, data("soap.xml").replace(/<S:Body>.*<\/S:Body>/s, fault), {
      kind: "soap:Fault",
      value: { code: "S:Client", reason: "No such parcel" },
    });
  });

  it("stream three kinds of map record with their tags", async () => {
    assertEquals(await streamed(map, "map.xml"), [
      { kind: "node", value: { id: 1, tags: {}, lat: 56.41, lon: -5.47 } },
      {
        kind: "node",
        value: { id: 2, tags: { "amenity": "bench", "name:gd": "An Suidheachan" }, lat: 56.42, lon: -5.48 },
      },
      { kind: "way", value: { id: 10, tags: { highway: "path" }, nodes: [1, 2] } },
      { kind: "relation", value: { id: 20, tags: { route: "hiking" }, members: [{ type: "way", ref: 10, role: "" }] } },
    ]);
  });

  it("stream a bank's entries with their account", async () => {
    const [first, second] = ["XX00TEST0000000001", "XX00TEST0000000002"];
    assertEquals(await streamed(entries, "statement.xml"), [
      { iban: first, amount: "12.50", currency: "EUR", side: "DBIT", booked: new Date("2031-07-04") },
      { iban: first, amount: "90071992547409.93", currency: "EUR", side: "CRDT", booked: undefined },
      { iban: second, amount: "0.10", currency: "CHF", side: "CRDT", booked: undefined },
    ]);
  });

  it("read a property list and write it back", () => {
    const list = propertyList.parseSync(data("settings.plist"));
    assertEquals(list.top.value[5].value.slice(0, 2), [{ kind: "integer", value: 9007199254740993n }, {
      kind: "real",
      value: 4.2,
    }]);
    assertEquals(
      propertyList.writeSync(list, { prettyPrint: true }),
      data("settings.plist").replace(/<!DOCTYPE.*\n/, ""),
    );
  });

  it("write a UBL invoice from an object", () => {
    const xml = sampleInvoice();
    assertStringIncludes(xml, "<cbc:IssueDate>2031-07-04</cbc:IssueDate>");
    assertStringIncludes(xml, '<cbc:PayableAmount currencyID="EUR">12.50</cbc:PayableAmount>');
    assertEquals(invoice.parseSync(xml).lines[1], {
      id: "2",
      quantity: "0.50",
      unit: undefined,
      total: { currency: "EUR", value: 0.2 },
      name: "Twine",
    });
  });
});
