/** `xylem split` */
import { recordsBy, splitXml } from "../../../edit/stream/split.ts";
import { NumberAdvice } from "../../advice.ts";
import { XPATH_OPTIONS } from "../../arguments/shared.ts";
import type { Command } from "../../command.ts";
import { UsageError } from "../../errors.ts";
import { PartFiles } from "../../io/part_files.ts";
import { hintOfMemory } from "../../memory_hint.ts";
import { asInputFault, xpathOptionsOf } from "./job.ts";

export const command: Command = {
  usage: ["split XPATH --records N --out PATTERN [FILE...]"],
  about: "Writes the matches of an XPath to well-formed files of N records each, with their bytes unchanged. " +
    "Each file has the prolog, the records' ancestors, and what stands before the first record. Nothing is overwritten.",
  operands: ["an XPath"],
  options: {
    records: { value: "N", help: "how many records each file gets" },
    out: { value: "PATTERN", help: "the files' names, with %d or %04d for their numbers from 1" },
    optional: { help: "a file with no match is no fault, and gives no part" },
    ...XPATH_OPTIONS,
  },
  examples: ["xylem split //item --records 1000 --out 'part-%d.xml' feed.xml"],
  async start(request, terminal) {
    const [xpath] = request.operands;
    const [perPart, pattern] = [request.wholeNumber("records", 1), request.value("out")];
    if (perPart === undefined || pattern === undefined) throw new UsageError("The command needs --records and --out");
    const files = new PartFiles(pattern);
    const advice = new NumberAdvice();
    const records = recordsBy(xpath, await xpathOptionsOf(request, advice));
    if (records.routes[0].held === "document") {
      throw new UsageError(
        `Cannot split by ${xpath}: it needs the whole document; name the records by a path from the top`,
      );
    }
    hintOfMemory(xpath, records.routes[0].held, request, terminal);
    return {
      async read(input) {
        try {
          for await (const items of splitXml(input.chunks, input.options, records, perPart)) {
            for (const item of items) {
              if (item instanceof Uint8Array) files.write(item);
              else if ("headSize" in item) files.next(item.headSize);
              else if ("isEmpty" in item) files.abandon();
              else input.warn({ message: leftOutMessage(item.leftOut, item.first) });
            }
          }
          files.end();
        } catch (error) {
          files.abandon();
          asInputFault(error);
        }
      },
      endInput: advice.endInput,
    };
  },
};

function leftOutMessage(count: number, first: string): string {
  const what = count === 1 ? `${first} is` : `${first} and ${count - 1} more nodes are`;
  return `No record, and so in no part: ${what} left out`;
}
