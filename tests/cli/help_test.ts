import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { COMMANDS } from "../../src/cli/commands/list.ts";
import { output } from "./support.ts";

describe("the help", () => {
  it("fits a screen of 24 lines and 80 columns, with the next prompt", async () => {
    const lines = (await output("--help")).split("\n");
    assert(lines.length <= 24, `${lines.length} lines`);
    assertEquals(lines.filter((line) => line.length > 80), []);
  });

  it("gives a command's examples right after its usage", async () => {
    for (const name of Object.keys(COMMANDS)) {
      assertMatch((await output(`${name} --help`)).split("\n\n")[1], /^Examples?:\n/);
    }
  });
});
