/**
 * Writes a payment file from typed data. The module comes from `xylem generate data/payment.xsd`.
 * Run: `npx tsx examples/payment_file.ts`
 */
import process from "node:process";
import type { InferInput } from "@xylem/xml/converter";
import { PaymentOrder } from "./generated/payment.ts";

export const order: InferInput<typeof PaymentOrder> = {
  MsgId: "2031-0042",
  ReqdExctnDt: "2031-07-04",
  DbtrAcct: { IBAN: "XX00TEST0000000001" },
  CdtTrf: [
    { Amt: { value: "12.50", Ccy: "EUR" }, CdtrAcct: { IBAN: "XX00TEST0000000002" }, Ustrd: ["Seeds & bulbs"] },
    { Amt: { value: "300.00", Ccy: "CHF" }, CdtrAcct: { Othr: "40-1234-5" } },
  ],
};

if (process.argv[1] === import.meta.filename) console.log(PaymentOrder.writeSync(order, { prettyPrint: true }));
