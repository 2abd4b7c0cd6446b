/**
 * Streams the entries of an ISO 20022 bank statement (camt.053). Each carries the account of the statement it is in.
 * Run: `npx tsx examples/bank_statement.ts [FILE]`
 */
import { createReadStream } from "node:fs";
import process from "node:process";
import { x } from "@xylem/xml/converter";

const entry = x.object({
  iban: x.string("../Acct/Id/IBAN"),
  amount: x.decimal("Amt"),
  currency: x.string("Amt/@Ccy"),
  side: x.enum(["CRDT", "DBIT"], "CdtDbtInd"),
  booked: x.date("BookgDt/Dt").format("date").optional(),
});

export const entries = x.document("Document", entry.array("BkToCstmrStmt/Stmt/Ntry"), {
  namespaces: { "": "urn:iso:std:iso:20022:tech:xsd:camt.053.001.02" },
});

if (process.argv[1] === import.meta.filename) {
  const file = createReadStream(process.argv[2] ?? new URL("data/statement.xml", import.meta.url));
  for await (const each of entries.stream(file)) console.log(each);
}
