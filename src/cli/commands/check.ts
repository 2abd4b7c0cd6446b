/** `xylem check`: the tokenizer checks all that it reads, so there is nothing to do but read. */
import { ROOT_CHILDREN } from "../../tokenizer/input/parts/records.ts";
import { JOBS_OPTION, PART_OPTION } from "../arguments/shared.ts";
import type { Command } from "../command.ts";
import { tapesFrom } from "../io/tapes.ts";

export const command: Command = {
  usage: ["check [FILE...]"],
  about: "Prints nothing for a well-formed file, and the first fault of any other as file:line:column: cause.",
  options: {
    jobs: JOBS_OPTION,
    part: PART_OPTION,
  },
  examples: ["xylem check *.xml"],
  start: () => ({
    printsFaults: true,
    records: ROOT_CHILDREN,
    async read(input) {
      for await (const _ of tapesFrom(input.open({}, { valuesOnly: true })));
    },
  }),
};
