// The command as a real process, with real pipes.
import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { fileURLToPath } from "node:url";
import { settle } from "./support.ts";

function start(script: string, ...args: string[]) {
  const cwd = fileURLToPath(new URL("../..", import.meta.url));
  const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "--allow-read", script, ...args],
    cwd,
    ...pipes,
  }).spawn();
}

async function outcome(child: Deno.ChildProcess) {
  const { code, stdout, stderr } = await child.output();
  await child.stdin.abort();
  return {
    code,
    stdout: new TextDecoder().decode(stdout),
    stderr: new TextDecoder().decode(stderr),
  };
}

describe("the xylem process", () => {
  it("prints records of the sample when it is started with no arguments", async () => {
    const { code, stdout } = await outcome(start("scripts/start.ts"));
    assertEquals(code, 0);
    assertEquals(JSON.parse(stdout.split("\n")[0]), {
      id: "s1",
      name: "Bronze fennel",
      price: "2.50",
    });
  });

  it("exits with 1 for bad input and 2 for bad usage, with no stack trace", async () => {
    const missing = await outcome(
      start("src/cli/main.ts", "check", "absent.xml"),
    );
    assertEquals(missing, {
      code: 1,
      stdout: "",
      stderr: "absent.xml: Cannot read: no such file\n",
    });
    const { code, stderr } = await outcome(
      start("src/cli/main.ts", "select", "//a["),
    );
    assertEquals(code, 2);
    assertMatch(stderr, /^xylem: .*\n.*\n.*\^\nSee xylem --help\.\n$/);
  });

  it("prints a match at once, and ends at a closed pipe, while its input is still open", async () => {
    const child = start("src/cli/main.ts", "select", "//b");
    const [input, results] = [
      child.stdin.getWriter(),
      child.stdout.getReader(),
    ];
    await input.write(new TextEncoder().encode("<list><b>first</b>"));
    assertEquals(
      new TextDecoder().decode((await results.read()).value),
      "first\n",
    );
    await results.cancel();
    // A process that another test is starting can hold a copy of the pipe for a moment, so one match may not be enough.
    const ended = Promise.all([
      new Response(child.stderr).text(),
      child.status,
    ]);
    do await input.write(new TextEncoder().encode("<b>next</b>")).catch(
      () => {},
    ); while (!await Promise.race([ended, settle()]));
    const [stderr, { code }] = await ended;
    assertEquals([stderr, code], ["", 0]);
    await input.abort();
  });
});
