/** A message may hold the user's own text, so no code may search or rewrite one. `src/syntax/advice.ts` has the data. */
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readdirSync, readFileSync } from "node:fs";

const SOURCE = new URL("../../src/", import.meta.url);

/** An expression that gives the words of a message. */
const WORDS = String
  .raw`(?:\b(?:message|reason|excerpt)\b!?\)?|\b(?:word|withoutAdvice|inFlags)\(.*\)|\bString\(error\))`;
const METHODS = "replace|replaceAll|includes|startsWith|endsWith|indexOf|lastIndexOf|match|matchAll|search|slice|split";
const SEARCH = new RegExp(
  String
    .raw`${WORDS}\s*\??\.(?:${METHODS})\(|\.(?:test|exec)\([\w.?]*${WORDS}|(?<!typeof [\w.]*)${WORDS} [!=]== ["\`]\w`,
);

/** It puts the engine's message about bad JSON on one line, whatever that says. */
const EXEMPT = "cli/commands/from_json/json_input.ts";

describe("the words of a message", () => {
  it("are searched by no code", () => {
    const searches = readdirSync(SOURCE, { recursive: true })
      .map((path) => path.replaceAll("\\", "/"))
      .filter((path) => path.endsWith(".ts") && path !== EXEMPT)
      .flatMap((path) => {
        const found = SEARCH.exec(readFileSync(new URL(path, SOURCE), "utf8"));
        return found ? `${path}: ${found[0]}` : [];
      });
    assertEquals(searches, []);
  });

  it("cannot be searched in the usual ways without this test's seeing it", () => {
    const searches = [
      `error.message.replace(/; set.*/, "")`,
      `message\n    .replace("the option raw", "--raw")`,
      `(reason ?? error.reason).includes(WRAPPER)`,
      `/^The prefix/.exec(error.reason)`,
      `word(messageOf(error)).startsWith("The")`,
      `error.reason === "No"`,
    ];
    for (const code of searches) assert(SEARCH.test(code), code);
  });
});
