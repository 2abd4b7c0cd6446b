/** Keeps the layout of a token a secret of the tokenizer and of the walks whose speed depends on it. */
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readdirSync, readFileSync } from "node:fs";

const source = new URL("../../src/", import.meta.url);

const HOT_WALKS = [
  "converter/read/machine/descent.ts",
  "converter/read/machine/machine.ts",
  "converter/read/machine/slot_filler.ts",
  "objects/read/from_tape.ts",
  "pull/event_cursor.ts",
  "scanner/walk.ts",
  "tree/from_tape.ts",
  "xsd/validate/pass.ts",
];

const MASK = "(KIND|ESCAPED|STORED|EMPTY|INDENT|URI_SHIFT)";
const SIGNS = [
  // The array of integers.
  /[tT]ape\.data\b/,
  /\{[^{}]*\bdata\b[^{}]*\}(: (\w+\.)?Tape\b| = [\w.#]*[tT]ape;)/,
  // The masks of a token's first word.
  new RegExp(`import \\{[^}]*\\b${MASK}\\b[^}]*\\} from "[./]*tokenizer/tape.ts"`),
  new RegExp(`\\b[tT]okens?\\.${MASK}\\b|\\{[^{}]*\\b${MASK}\\b[^{}]*\\} = [tT]okens?;`),
  // The width of a token.
  /\b(token|tag|attribute) [+-]=? 4\b|[tT]ape\.end(; \w+ \+= 4| >> 2)/,
];

describe("the tape's integers", () => {
  it("are read outside the tokenizer by the hot walks alone", () => {
    const readers = readdirSync(source, { recursive: true })
      .map((path) => path.replaceAll("\\", "/"))
      .filter((path) => path.endsWith(".ts") && !path.startsWith("tokenizer/"))
      .filter((path) => SIGNS.some((sign) => sign.test(readFileSync(new URL(path, source), "utf8"))));
    assertEquals(readers.sort(), HOT_WALKS);
  });
});
