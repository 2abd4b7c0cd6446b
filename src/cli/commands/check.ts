/** `xylem check`: the tokenizer checks all that it reads, so there is nothing to do but read. */
import type { Command } from "../command.ts";
import { tapesOf } from "../io/tapes.ts";

export const command: Command = {
  usage: ["check [FILE...]"],
  about: "Prints nothing for a well-formed file, and the first fault of any other as file:line:column: cause.",
  options: {},
  examples: ["xylem check *.xml"],
  start: () => ({
    printsFaults: true,
    async read({ chunks, options }) {
      for await (const _ of tapesOf(chunks, options, { valuesOnly: true }));
    },
  }),
};
