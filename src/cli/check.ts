/** `xylem check`: the tokenizer checks all that it reads, so there is nothing to do but read. */
import type { Job } from "./job.ts";
import { tapesOf } from "./tapes.ts";

export function checkJob(): Job {
  return {
    async read({ chunks, options }) {
      for await (const _ of tapesOf(chunks, options));
    },
  };
}
