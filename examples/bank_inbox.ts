/**
 * Tells a payment order from a statement, and reads it, in one call.
 * Run: `npx tsx examples/bank_inbox.ts [FILE]`
 */
import { createReadStream } from "node:fs";
import process from "node:process";
import { type ParseInput, x } from "@xylem/xml/converter";
import { PaymentOrder } from "./generated/payment.ts";
import { Document } from "./generated/statement.ts";

const message = x.choice({ order: PaymentOrder, statement: Document });

export async function summaryOf(input: ParseInput): Promise<string> {
  const { kind, value } = await message.parse(input);
  if (kind === "order") return `The order ${value.MsgId} has ${value.CdtTrf.length} transfers`;
  return `The statement is for ${value.BkToCstmrStmt.Stmt.map(({ Acct }) => Acct.Id.IBAN).join(" and ")}`;
}

if (process.argv[1] === import.meta.filename) {
  console.log(await summaryOf(createReadStream(process.argv[2] ?? new URL("data/statement.xml", import.meta.url))));
}
