import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as libxml2 from "libxml2-wasm";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import soap from "soap";
import { summaryOf } from "../../examples/bank_inbox.ts";
import { PaymentOrder } from "../../examples/generated/payment.ts";
import { order } from "../../examples/payment_file.ts";
import { shelvesOf } from "../../examples/soap_call.ts";
import { linesOf } from "../../examples/statement_entries.ts";
import { output } from "../cli/support.ts";
import { loadWithLibxml2 } from "../xsd/libxml2.ts";

const pathOf = (name) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
const textOf = (name) => readFileSync(pathOf(name), "utf8");

describe("the examples of generated modules", () => {
  it("use what the command prints", async () => {
    for (const file of ["payment.xsd", "statement.xsd", "stock.wsdl"]) {
      assertEquals(await output(["generate", pathOf(`data/${file}`)]), textOf(`generated/${file.split(".")[0]}.ts`));
    }
  });

  it("write a payment file that libxml2 finds valid, and refuse a bad one with its path", () => {
    const peer = loadWithLibxml2(libxml2, pathOf("data/payment.xsd"), (path) => readFileSync(path));
    assertEquals(peer.faultOf(new TextEncoder().encode(PaymentOrder.writeSync(order))), undefined);
    peer.dispose();
    const bad = { Amt: { value: "1.005", Ccy: "EUR" }, CdtrAcct: { IBAN: "XX00A", Othr: "1" }, Ustrd: [..."abcde"] };
    const { issues } = assertThrows(() => PaymentOrder.writeSync({ ...order, CdtTrf: [bad] }));
    assertEquals(issues.map(({ path }) => path.join(".")), [
      "CdtTrf.0.Amt.value",
      "CdtTrf.0.CdtrAcct",
      "CdtTrf.0.Ustrd",
    ]);
  });

  it("stream the entries of a statement", async () => {
    assertEquals(await Array.fromAsync(linesOf(textOf("data/statement.xml"))), [
      "2031-07-04+02:00: -12.50 EUR",
      "pending: +90071992547409.93 EUR",
      "pending: +0.10 CHF",
    ]);
  });

  it("tell two kinds of document apart", async () => {
    assertEquals(await summaryOf(PaymentOrder.writeSync(order)), "The order 2031-0042 has 2 transfers");
    assertEquals(
      await summaryOf(textOf("data/statement.xml")),
      "The statement is for XX00TEST0000000001 and XX00TEST0000000002",
    );
    await assertRejects(() => summaryOf("<Invoice/>"), Error, 'Expected the root "PaymentOrder"');
  });

  it("read a SOAP answer with types and a header, and refuse one whose children lack the namespace", async () => {
    const replyOf = (content) =>
      "data:text/xml," + encodeURIComponent(
        `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:s="urn:example:stock"
          xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
          <e:Header><trace/></e:Header><e:Body><s:GetStockResponse>${content}</s:GetStockResponse></e:Body>
        </e:Envelope>`,
      );
    const typed = '<s:shelf><s:place xsi:type="xsd:string">A1</s:place><s:count>7</s:count></s:shelf>';
    const shelves = await shelvesOf(replyOf(typed), "s1");
    assertEquals(shelves.map(({ place, count }) => [place, count]), [["A1", 7]]);
    const unqualified = replyOf("<shelf><place>A1</place><count>7</count></shelf>");
    await assertRejects(() => shelvesOf(unqualified, "s1"), Error, 'No field reads the element "shelf"');
  });

  it("call a service of the soap package", async () => {
    const shelf = [{ place: "A & B", count: 3 }, { place: "C", count: 0 }];
    function GetStock({ sku }) {
      if (sku === "p<7>") return { shelf };
      throw { Fault: { faultcode: "soap:Client", faultstring: "No such article", statusCode: 500 } };
    }
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    try {
      const services = { StockService: { StockPort: { GetStock } } };
      await new Promise((ready) => soap.listen(server, "/stock", services, textOf("data/stock.wsdl"), ready));
      const url = `http://127.0.0.1:${server.address().port}/stock`;
      assertEquals(await shelvesOf(url, "p<7>"), shelf);
      await assertRejects(() => shelvesOf(url, "p8"), Error, "No such article");
    } finally {
      server.closeAllConnections();
      server.close();
    }
  });
});
