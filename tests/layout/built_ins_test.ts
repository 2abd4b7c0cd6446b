/** React Native's engine, Hermes, lacks some built-ins that every other runtime has. The library does without them. */
import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readdirSync, readFileSync } from "node:fs";

const SOURCE = new URL("../../src/", import.meta.url);

const LACKING = [
  /\.(toSorted|isWellFormed|toWellFormed|isSubsetOf|isSupersetOf|isDisjointFrom|symmetricDifference)\(/,
  /\b((Object|Map)\.groupBy|Array\.fromAsync|structuredClone|FinalizationRegistry|Intl\.Segmenter)\b/,
  /\.(keys|values|entries|matchAll)\(\)\.(map|filter|find|some|every|take|drop|reduce|flatMap|toArray)\(/,
];

const lackingIn = (code) => LACKING.flatMap((pattern) => pattern.exec(code)?.[0] ?? []);

describe("built-ins that Hermes lacks", () => {
  it("are used by the command alone", () => {
    const uses = readdirSync(SOURCE, { recursive: true })
      .map((path) => path.replaceAll("\\", "/"))
      .filter((path) => path.endsWith(".ts") && !path.startsWith("cli/"))
      .flatMap((path) => {
        const code = readFileSync(new URL(path, SOURCE), "utf8").replace(/^\s*(\/\/|\/?\*).*/gm, "");
        return lackingIn(code).map((use) => `${path}: ${use}`);
      });
    assertEquals(uses, []);
  });

  it("are seen by this test", () => {
    for (const code of ["a.toSorted()", "Map.groupBy(a, f)", "m.values().map(f)"]) assert(lackingIn(code).length, code);
  });
});
