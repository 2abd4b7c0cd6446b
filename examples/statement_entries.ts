/**
 * Streams the entries of a camt.053 statement. The module comes from `xylem generate data/statement.xsd`.
 * Run: `npx tsx examples/statement_entries.ts [FILE]`
 */
import { createReadStream } from "node:fs";
import process from "node:process";
import { type ParseInput, x } from "@xylem/xml/converter";
import { Entry, namespaces } from "./generated/statement.ts";

const entries = x.document("Document", Entry.array("BkToCstmrStmt/Stmt/Ntry"), { namespaces, exact: "items" });

export async function* linesOf(statement: ParseInput): AsyncGenerator<string> {
  for await (const { Amt, CdtDbtInd, BookgDt } of entries.stream(statement)) {
    const booked = BookgDt === undefined ? "pending" : BookgDt.Dt ?? BookgDt.DtTm;
    yield `${booked}: ${CdtDbtInd === "DBIT" ? "-" : "+"}${Amt.value} ${Amt.Ccy}`;
  }
}

if (process.argv[1] === import.meta.filename) {
  const file = createReadStream(process.argv[2] ?? new URL("data/statement.xml", import.meta.url));
  for await (const line of linesOf(file)) console.log(line);
}
